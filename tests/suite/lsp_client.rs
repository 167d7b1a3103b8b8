//! An editor's end of the protocol, talking to the real server.

use std::io::BufReader;
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

use lsp_server::{Message, Notification, Request, ResponseError};
use serde_json::{Value, json};

/// Only so that a broken server fails a test, and does not hang it.
const PATIENCE: Duration = Duration::from_secs(120);

pub struct Client {
    pub server: Child,
    pub capabilities: Value,
    incoming: Receiver<Message>,
    /// What came while something else was waited for.
    set_aside: Vec<Message>,
    count: i32,
}

impl Client {
    pub fn start() -> Client {
        let mut command = Command::new(env!("CARGO_BIN_EXE_arden"));
        let mut server = command.arg("lsp").stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let (mut output, (sender, incoming)) = (BufReader::new(server.stdout.take().unwrap()), channel());
        std::thread::spawn(move || {
            while let Ok(Some(message)) = Message::read(&mut output) {
                _ = sender.send(message);
            }
        });
        let mut client = Client { server, capabilities: Value::Null, incoming, set_aside: Vec::new(), count: 0 };
        let id = client.ask("initialize", json!({ "capabilities": {} }));
        client.capabilities = client.reply(id).unwrap()["capabilities"].take();
        client.tell("initialized", json!({}));
        client
    }

    fn send(&mut self, message: Message) {
        message.write(self.server.stdin.as_mut().unwrap()).unwrap();
    }

    pub fn tell(&mut self, method: &str, params: Value) {
        self.send(Notification::new(method.to_owned(), params).into());
    }

    pub fn ask(&mut self, method: &str, params: Value) -> i32 {
        self.count += 1;
        self.send(Request::new(self.count.into(), method.to_owned(), params).into());
        self.count
    }

    fn wait<T>(&mut self, wanted: impl Fn(&Message) -> Option<T>) -> T {
        let mut position = 0;
        loop {
            if position == self.set_aside.len() {
                self.set_aside.push(self.incoming.recv_timeout(PATIENCE).expect("the server says no more"));
            }
            if let Some(found) = wanted(&self.set_aside[position]) {
                self.set_aside.remove(position);
                return found;
            }
            position += 1;
        }
    }

    pub fn reply(&mut self, id: i32) -> Result<Value, ResponseError> {
        self.wait(|message| match message {
            Message::Response(response) if response.id == id.into() => Some(response.response_result.clone()),
            _ => None,
        })
    }

    /// As version 0.
    pub fn open(&mut self, uri: &str, text: &str) {
        let file = json!({ "uri": uri, "languageId": "arden", "version": 0, "text": text });
        self.tell("textDocument/didOpen", json!({ "textDocument": file }));
    }

    pub fn change(&mut self, uri: &str, version: i32, changes: Value) {
        let params = json!({ "textDocument": { "uri": uri, "version": version }, "contentChanges": changes });
        self.tell("textDocument/didChange", params);
    }

    /// The next diagnostics for this version of a file that are as `wanted`. Slow ones are published in two rounds.
    pub fn diagnostics(&mut self, uri: &str, version: Option<i32>, wanted: impl Fn(&[Value]) -> bool) -> Vec<Value> {
        self.wait(|message| match message {
            Message::Notification(own) if own.params["uri"] == uri && own.params["version"] == json!(version) => {
                own.params["diagnostics"].as_array().filter(|all| wanted(all)).cloned()
            }
            _ => None,
        })
    }
}

impl Drop for Client {
    fn drop(&mut self) {
        _ = self.server.kill();
        _ = self.server.wait();
    }
}
