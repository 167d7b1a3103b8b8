//! `lsp`: the language server. Its main loop only keeps the texts, and all work on them runs on threads that an edit cancels.

mod diagnostics;
mod hints;
mod names;
mod snapshot;
mod text;
mod typing;

use std::collections::HashMap;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, Weak};

use lsp_server::{Connection, ErrorCode, Message, Notification, Request, RequestId, Response};
use lsp_types::notification::{self, Notification as _};
use lsp_types::request::{self, Request as _};
use lsp_types::*;
use serde_json::{Value, json};

use super::status::Status;
use crate::{Options, ReadOptions, threads};
use snapshot::{Job, Settings, Snapshot};
use text::Text;

/// Why a request is not met, for the user to read.
struct Refusal(String);

type Handler<Kind> =
    fn(&Job, <Kind as request::Request>::Params) -> Result<<Kind as request::Request>::Result, Refusal>;

struct Server {
    connection: Connection,
    settings: Arc<Settings>,
    /// The latest text of each open file, by its URI.
    open: HashMap<String, Arc<Snapshot>>,
    /// The flags that cancel the requests in hand.
    requests: HashMap<RequestId, Weak<AtomicBool>>,
    /// Whether the client can be told to ask for hints again, and how often it has been.
    refreshes: Option<i32>,
    is_shut_down: bool,
}

fn capabilities() -> ServerCapabilities {
    ServerCapabilities {
        text_document_sync: Some(TextDocumentSyncCapability::Options(TextDocumentSyncOptions {
            open_close: Some(true),
            change: Some(TextDocumentSyncKind::INCREMENTAL),
            save: Some(true.into()),
            ..Default::default()
        })),
        hover_provider: Some(true.into()),
        definition_provider: Some(OneOf::Left(true)),
        references_provider: Some(OneOf::Left(true)),
        rename_provider: Some(OneOf::Right(RenameOptions {
            prepare_provider: Some(true),
            work_done_progress_options: Default::default(),
        })),
        completion_provider: Some(CompletionOptions {
            trigger_characters: Some(vec!["\\".to_owned()]),
            ..Default::default()
        }),
        code_action_provider: Some(true.into()),
        inlay_hint_provider: Some(OneOf::Left(true)),
        semantic_tokens_provider: Some(
            SemanticTokensOptions {
                legend: typing::legend(),
                full: Some(SemanticTokensFullOptions::Bool(true)),
                ..Default::default()
            }
            .into(),
        ),
        ..Default::default()
    }
}

/// Serves until the client says `exit`, or goes away. As the protocol asks, that is a failure unless `shutdown` came first.
pub fn run(options: &Options, reading: &ReadOptions) -> Status {
    // Work that cannot be cancelled may still hold the output, so the threads are not waited for.
    let (connection, _threads) = Connection::stdio();
    let Ok((id, client)) = connection.initialize_start() else { return Status::False };
    let info = json!({ "name": "arden", "version": env!("CARGO_PKG_VERSION") });
    if connection.initialize_finish(id, json!({ "capabilities": capabilities(), "serverInfo": info })).is_err() {
        return Status::False;
    }
    let sender = connection.sender.clone();
    // If the client is gone, the main loop hears of it.
    let send = Box::new(move |message| _ = sender.send(message));
    let mut server = Server {
        connection,
        settings: Arc::new(Settings { options: options.clone(), reading: reading.clone(), send }),
        open: HashMap::new(),
        requests: HashMap::new(),
        refreshes: (client["capabilities"]["workspace"]["inlayHint"]["refreshSupport"] == true).then_some(0),
        is_shut_down: false,
    };
    while let Ok(message) = server.connection.receiver.recv() {
        match message {
            Message::Notification(exit) if exit.method == notification::Exit::METHOD => break,
            Message::Notification(notification) => _ = server.hear(notification),
            Message::Request(request) => server.answer(request),
            Message::Response(_) => {}
        }
    }
    if server.is_shut_down { Status::Done } else { Status::False }
}

impl Server {
    fn send(&self, message: impl Into<Message>) {
        (self.settings.send)(message.into());
    }

    fn answer(&mut self, request: Request) {
        use request::*;
        match request.method.as_str() {
            _ if self.is_shut_down => {
                self.send(failure(request.id, ErrorCode::InvalidRequest, "the server is shut down"))
            }
            Shutdown::METHOD => {
                self.is_shut_down = true;
                self.open.drain().for_each(|(_, snapshot)| snapshot.outdate());
                self.send(Response::new_ok(request.id, ()));
            }
            HoverRequest::METHOD => self.start::<HoverRequest>(request, names::hover),
            GotoDefinition::METHOD => self.start::<GotoDefinition>(request, names::definition),
            References::METHOD => self.start::<References>(request, names::references),
            PrepareRenameRequest::METHOD => self.start::<PrepareRenameRequest>(request, names::prepare_rename),
            Rename::METHOD => self.start::<Rename>(request, names::rename),
            Completion::METHOD => self.start::<Completion>(request, typing::complete),
            SemanticTokensFullRequest::METHOD => self.start::<SemanticTokensFullRequest>(request, typing::tokens),
            CodeActionRequest::METHOD => self.start::<CodeActionRequest>(request, diagnostics::fixes),
            InlayHintRequest::METHOD => self.start::<InlayHintRequest>(request, hints::in_range),
            other => self.send(failure(request.id, ErrorCode::MethodNotFound, &format!("there is no `{other}`"))),
        }
    }

    /// Answers on a thread of its own, from the text as it is now.
    fn start<Kind: request::Request + 'static>(&mut self, Request { id, params, .. }: Request, handler: Handler<Kind>) {
        let Some(snapshot) = params["textDocument"]["uri"].as_str().and_then(|uri| self.open.get(uri)) else {
            return self.send(Response::new_ok(id, ()));
        };
        let job = Job::new(snapshot.clone());
        self.requests.retain(|_, flag| flag.strong_count() > 0);
        self.requests.insert(id.clone(), Arc::downgrade(&job.is_cancelled));
        let (settings, own_id) = (self.settings.clone(), id.clone());
        let started =
            threads::builder().spawn(move || (settings.send)(respond::<Kind>(&job, own_id, params, handler).into()));
        if started.is_err() {
            self.send(failure(id, ErrorCode::InternalError, "no thread could be started"));
        }
    }

    /// A notification that is malformed has no one to be answered to.
    fn hear(&mut self, Notification { method, params }: Notification) -> serde_json::Result<()> {
        use notification::*;
        match method.as_str() {
            DidOpenTextDocument::METHOD => {
                let DidOpenTextDocumentParams { text_document: file } = serde_json::from_value(params)?;
                self.update(file.uri, file.version, Text::new(file.text));
            }
            DidChangeTextDocument::METHOD => {
                let DidChangeTextDocumentParams { text_document: file, content_changes } =
                    serde_json::from_value(params)?;
                if let Some(old) = self.open.get(file.uri.as_str()) {
                    let text = content_changes.into_iter().fold(old.text.clone(), Text::changed);
                    self.update(file.uri, file.version, text);
                }
            }
            DidCloseTextDocument::METHOD => {
                let DidCloseTextDocumentParams { text_document: file } = serde_json::from_value(params)?;
                if let Some(closed) = self.open.remove(file.uri.as_str()) {
                    closed.outdate();
                }
                self.send(diagnostics::message(&file.uri, Vec::new(), None));
                self.renew_importers(None);
            }
            DidSaveTextDocument::METHOD | DidChangeWatchedFiles::METHOD => self.renew_importers(None),
            Cancel::METHOD => {
                let id: RequestId = serde_json::from_value(params["id"].clone())?;
                if let Some(flag) = self.requests.get(&id).and_then(Weak::upgrade) {
                    flag.store(true, Relaxed);
                }
            }
            _ => {}
        }
        Ok(())
    }

    fn update(&mut self, uri: Uri, version: i32, text: Text) {
        self.renew(uri.clone(), version, text);
        self.renew_importers(Some(&uri));
    }

    fn renew(&mut self, uri: Uri, version: i32, text: Text) {
        let old = self.open.remove(uri.as_str());
        let snapshot = Arc::new(Snapshot::new(uri, version, text, old, self.open.values(), self.settings.clone()));
        self.open.insert(snapshot.uri.to_string(), snapshot.clone());
        // Without a thread there are no diagnostics until the next edit.
        _ = threads::builder().spawn(move || diagnostics::publish(&Job::new(snapshot)));
    }

    /// What a file imports may have changed, unless the change was to that file itself.
    fn renew_importers(&mut self, changed: Option<&Uri>) {
        let is_affected = |own: &&Arc<Snapshot>| own.may_import() && Some(&own.uri) != changed;
        let importers: Vec<Arc<Snapshot>> = self.open.values().filter(is_affected).cloned().collect();
        for importer in &importers {
            self.renew(importer.uri.clone(), importer.version, importer.text.clone());
        }
        if let Some(count) = self.refreshes.filter(|_| !importers.is_empty()) {
            self.refreshes = Some(count.wrapping_add(1));
            self.send(Request::new(count.into(), request::InlayHintRefreshRequest::METHOD.to_owned(), ()));
        }
    }
}

fn respond<Kind: request::Request>(job: &Job, id: RequestId, params: Value, handler: Handler<Kind>) -> Response {
    let params = match serde_json::from_value(params) {
        Ok(params) => params,
        Err(error) => return failure(id, ErrorCode::InvalidParams, &error.to_string()),
    };
    match catch_unwind(AssertUnwindSafe(|| handler(job, params))) {
        _ if job.is_cancelled.load(Relaxed) => failure(id, ErrorCode::RequestCanceled, "the request was cancelled"),
        _ if job.snapshot.is_outdated() => failure(id, ErrorCode::ContentModified, "the text has changed"),
        Ok(Ok(result)) => Response::new_ok(id, result),
        Ok(Err(Refusal(reason))) => failure(id, ErrorCode::RequestFailed, &reason),
        Err(_) => failure(id, ErrorCode::InternalError, "this is a bug in Arden: please report it, with the file"),
    }
}

fn failure(id: RequestId, code: ErrorCode, message: &str) -> Response {
    Response::new_err(id, code as i32, message.to_owned())
}
