//! The language server, over its protocol.

use lsp_server::{ErrorCode, ResponseError};
use serde_json::{Value, json};

use crate::lsp_client::Client;
use crate::program::Folder;

const URI: &str = "untitled:notes";
const EVEN: &str = "X0 = bX0 + aX1 + ε\nX1 = bX1 + aX0\n";
const HARD: &str = "~((a+b)*a(a+b)^40) & (a+b)*b(a+b)^40";

fn with(text: &str) -> Client {
    let mut client = Client::start();
    client.open(URI, text);
    client
}

fn place(line: u32, character: u32) -> Value {
    json!({ "line": line, "character": character })
}

fn range(line: u32, start: u32, end: u32) -> Value {
    json!({ "start": place(line, start), "end": place(line, end) })
}

fn params(mut more: Value) -> Value {
    more["textDocument"] = json!({ "uri": URI });
    more
}

fn request(client: &mut Client, method: &str, more: Value) -> Result<Value, ResponseError> {
    let id = client.ask(&format!("textDocument/{method}"), params(more));
    client.reply(id)
}

fn all_lines() -> Value {
    json!({ "range": { "start": place(0, 0), "end": place(9999, 0) } })
}

fn hints(client: &mut Client) -> Vec<String> {
    let shown = |hint: &Value| format!("{}: {}", hint["position"]["line"], hint["label"].as_str().unwrap());
    request(client, "inlayHint", all_lines()).unwrap().as_array().unwrap().iter().map(shown).collect()
}

/// The text, which must be ASCII where it is edited, with the name at a place renamed.
fn renamed(text: &str, line: u32, character: u32, name: &str) -> Result<String, String> {
    let reply = request(&mut with(text), "rename", json!({ "position": place(line, character), "newName": name }));
    let mut lines: Vec<Vec<char>> = text.split('\n').map(|line| line.chars().collect()).collect();
    for edit in reply.map_err(|error| error.message)?["changes"][URI].as_array().unwrap().iter().rev() {
        let at = |end: &str, part: &str| edit["range"][end][part].as_u64().unwrap() as usize;
        let new = edit["newText"].as_str().unwrap().chars();
        lines[at("start", "line")].splice(at("start", "character")..at("end", "character"), new);
    }
    Ok(lines.iter().map(String::from_iter).collect::<Vec<_>>().join("\n"))
}

#[test]
fn diagnostics_follow_edits_in_utf16_with_any_line_ends() {
    for end in ["\n", "\r\n", "\r"] {
        let mut client = with(&format!("# 𝔸{end}X = '😀'X + (b{end}"));
        let errors = client.diagnostics(URI, Some(0), |all| !all.is_empty());
        assert_eq!((&errors[0]["code"], &errors[0]["range"]), (&json!("unbalanced"), &range(1, 12, 13)));

        let actions =
            request(&mut client, "codeAction", json!({ "range": range(1, 0, 0), "context": { "diagnostics": [] } }));
        let fix = &actions.unwrap()[0]["edit"]["changes"][URI][0];
        assert_eq!(fix, &json!({ "range": range(1, 14, 14), "newText": ")" }));
        let mend = json!({ "range": fix["range"], "text": ")" });
        client.change(URI, 1, json!([mend, { "range": range(2, 0, 0), "text": "X = '😀'b" }]));
        let errors = client.diagnostics(URI, Some(1), |all| !all.is_empty());
        assert_eq!((&errors[0]["code"], &errors[0]["range"]), (&json!("wrong-step"), &range(2, 4, 9)));

        client.change(URI, 2, json!([{ "range": range(2, 8, 8), "text": "*" }]));
        assert_eq!(hints(&mut client), ["1: ⇒ X = '😀'*b", "2: ✓"]);
        client.diagnostics(URI, Some(2), <[Value]>::is_empty);
    }
}

#[test]
fn hints_give_definitions_and_results_even_on_a_half_typed_file() {
    let mut client =
        with(&format!("{EVEN}Y = (c +\ncheck \"aa\" in X0\ncheck X0 = X1\nwords ab+b\nX1 = aX0\nX1 = a(X0)"));
    let found = hints(&mut client);
    assert_eq!(found[..3], ["0: ⇒ X0 = (b+ab*a)*", "1: ⇒ X1 = (b+ab*a)*ab*", "3: ✓ holds"]);
    assert!(found[3].starts_with("4: ✗ ") && found[4] == "5: ⇒ b, ab  (2 words)", "{found:?}");
    assert_eq!(found[5..], ["7: follows from the slip above"]);
    let one_line = request(&mut client, "inlayHint", json!({ "range": range(1, 0, 9) })).unwrap();
    assert_eq!((one_line.as_array().unwrap().len(), &one_line[0]["position"]), (1, &place(1, 14)));
}

#[test]
fn an_undecided_law_is_not_shown_as_wrong() {
    let found = hints(&mut with("check L(M∩N) <= LM∩LN\ncheck L(M∩N) <= LM∩LN = L"));
    assert!(found[0].starts_with("0: ? ") && found[1].starts_with("1: ✗ this is not a law"), "{found:?}");
}

#[test]
fn hover_definition_and_references_look_inside_a_run() {
    let mut client = with(EVEN);
    let on_x1 = json!({ "position": place(0, 12), "context": { "includeDeclaration": false } });
    let hover = request(&mut client, "hover", on_x1.clone()).unwrap();
    let shown = hover["contents"]["value"].as_str().unwrap();
    assert!(
        ["X1 = (b+ab*a)*ab*", "words: a, ab, ba, aaa", "aX1 is read as a · X1"].iter().all(|own| shown.contains(own)),
        "{shown}"
    );
    assert_eq!(hover["range"], range(0, 12, 14));
    assert_eq!(request(&mut client, "definition", on_x1.clone()).unwrap()["range"], range(1, 0, 2));
    assert_eq!(request(&mut client, "prepareRename", on_x1.clone()).unwrap(), range(0, 12, 14));
    let places = request(&mut client, "references", on_x1).unwrap();
    assert_eq!(places, json!([{ "uri": URI, "range": range(0, 12, 14) }, { "uri": URI, "range": range(1, 6, 8) }]));
    assert_eq!(request(&mut client, "definition", json!({ "position": place(0, 11) })).unwrap(), Value::Null);
    assert_eq!(request(&mut client, "hover", json!({ "position": place(70, 70) })).unwrap(), Value::Null);
}

#[test]
fn a_rename_reaches_every_mention() {
    for (text, line, name, wanted) in [
        (
            "X1 = bX_1 + aX0\nX0 = c\nsteps X0 order X1 # X1",
            0,
            "Odd",
            "Odd = bOdd + aX0\nX0 = c\nsteps X0 order Odd # X1",
        ),
        (
            "p -a-> q, p; final q\ncheck L(p) = ap + aq\nremove p",
            0,
            "s",
            "s -a-> q, s; final q\ncheck L(s) = as + aq\nremove s",
        ),
        ("    a  b\n->p p  q\n *q q  q\n", 1, "s", "    a  b\n->s s  q\n *q q  q\n"),
        (
            "q0 -a-> q1; q1 -b-> q0; final q1",
            0,
            "\"the start\"",
            "\"the start\" -a-> q1; q1 -b-> \"the start\"; final q1",
        ),
    ] {
        assert_eq!(renamed(text, line, 2 * line, name).as_deref(), Ok(wanted));
    }
}

#[test]
fn a_rename_keeps_pasted_notation_whole() {
    for (text, character, name, wanted) in [
        (r"$X_1 = a\mathbf{X}_1 + bX_{1} + cX₁ + d$", 1, "Z", r"$Z = aZ + bZ + cZ + d$"),
        ("q0 -a-> q1; final q1\nq0 = bq1\nq1 = ε", 0, "p", "p -a-> q1; final q1\np = bq1\nq1 = ε"),
        ("Q = {q0, q1}\nF = {q1}\nδ(q0,a)=q1", 9, "f", "Q = {q0, f}\nF = {f}\nδ(q0,a)=f"),
        ("States: p, q\nStart: p\nFinal: q\np -a-> q", 8, "s", "States: s, q\nStart: s\nFinal: q\ns -a-> q"),
        ("M = ({p, q}, {a}, δ, p, {q})\nδ(p, a) = q", 6, "s", "M = ({s, q}, {a}, δ, s, {q})\nδ(s, a) = q"),
        ("<word> ::= x<word> | y<rest>\n<rest> ::= z", 23, "tail", "<word> ::= x<word> | y<tail>\n<tail> ::= z"),
    ] {
        assert_eq!(renamed(text, 0, character, name).as_deref(), Ok(wanted));
    }
    let table = "| | a | b |\n|---|---|---|\n| ->p | q | p |\n| q | q | p |\n\nF = {q}";
    assert_eq!(renamed(table, 2, 8, "r"), Ok(table.replace('q', "r")));
}

#[test]
fn a_rename_that_would_change_a_reading_is_refused() {
    for (text, name, reason) in [
        ("X = aX + Y\nY = cab", "ab", "`cab` on line 2 would be read differently"),
        ("X = 0X + Y1\nY = 1", "Y1", "`Y1` on line 1"),
        ("X = aX + Y\nY = b", "Y", "already"),
        ("X = aX + B", "B", "read differently"),
        ("X = aX + b", "a+b", "is no name"),
        ("X0 = bX1; X1 = ε\nq0 -a-> q1; final q1", "Y", "which equations are compared"),
        ("X = aX + b", "", "is no name"),
        ("X = aX + b\nY = (cX", "Z", "line 2 has an error"),
        ("q2 -a-> q1; final q1\nR[2,1,0] = a", "q7", "numbers of the states"),
        ("a*b", "c", "only a state"),
    ] {
        let refusal = renamed(text, 0, 0, name).unwrap_err();
        assert!(refusal.contains(reason), "{text}: {refusal}");
    }
}

#[test]
fn completion_gives_signs_and_names_within_a_run() {
    let mut client = with("Even = aOdd + \\eps\nOdd = '😀'aEv");
    let mut edit = |line, character| {
        request(&mut client, "completion", json!({ "position": place(line, character) })).unwrap()["items"][0]["textEdit"].take()
    };
    assert_eq!(edit(0, 18), json!({ "range": range(0, 14, 18), "newText": "ε" }));
    assert_eq!(edit(1, 13), json!({ "range": range(1, 11, 13), "newText": "Even" }));
}

#[test]
fn semantic_tokens_cut_a_run() {
    let mut client = with("# 😀\r\nX = bX + ε");
    let data = request(&mut client, "semanticTokens/full", json!({})).unwrap()["data"].take();
    let legend = &client.capabilities["semanticTokensProvider"]["legend"]["tokenTypes"];
    let shown = |own: &[Value]| {
        format!("{} {} {} {}", own[0], own[1], own[2], legend[own[3].as_u64().unwrap() as usize].as_str().unwrap())
    };
    let tokens: Vec<String> = data.as_array().unwrap().chunks(5).map(shown).collect();
    let wanted =
        "0 0 4 comment, 1 0 1 variable, 0 2 1 operator, 0 2 1 string, 0 1 1 variable, 0 2 1 operator, 0 2 1 number";
    assert_eq!(tokens.join(", "), wanted);
}

#[test]
#[cfg(unix)]
fn unsaved_buffers_serve_imports() {
    let folder = Folder::new().with("a é/other.dfa", "a*");
    let uri = |name: &str| format!("file://{}/a%20%C3%A9/{name}", folder.path().display());
    let (main, other, mut client) = (uri("main.dfa"), uri("other.dfa"), Client::start());
    client.open(&main, "\nimport \"other.dfa\" as R\ncheck R = b*");
    let has = |code: &'static str| move |all: &[Value]| all.len() == 1 && all[0]["code"] == code;
    client.diagnostics(&main, Some(0), has("false-check"));
    client.open(&other, "(b");
    assert_eq!(client.diagnostics(&main, Some(0), has("unbalanced"))[0]["range"], range(1, 22, 23));
    client.change(&other, 1, json!([{ "text": "b*" }]));
    client.diagnostics(&main, Some(0), |all| all.is_empty());
    client.tell("textDocument/didClose", json!({ "textDocument": { "uri": other } }));
    client.diagnostics(&other, None, <[Value]>::is_empty);
    client.diagnostics(&main, Some(0), has("false-check"));
}

#[test]
fn a_hard_or_huge_file_blocks_nothing_and_its_work_is_cancelled() {
    // This would take hours.
    let mut client = with(&format!("alphabet a, b; X = (a\n{}", format!("check {HARD} = a\n").repeat(5000)));
    client.diagnostics(URI, Some(0), |all| all.len() == 1);
    let [cancelled, outdated] = [(); 2].map(|()| client.ask("textDocument/inlayHint", params(all_lines())));
    let huge: String = (0..200_000).map(|state| format!("q{state} -a-> q{}\n", state + 1)).collect();
    client.open("untitled:huge", &huge);
    client.open("untitled:small", "a)");
    client.diagnostics("untitled:small", Some(0), |all| all.len() == 1);
    client.tell("$/cancelRequest", json!({ "id": cancelled }));
    assert_eq!(client.reply(cancelled).unwrap_err().code, ErrorCode::RequestCanceled as i32);
    client.change(URI, 1, json!([{ "text": "X = a" }]));
    assert_eq!(client.reply(outdated).unwrap_err().code, ErrorCode::ContentModified as i32);
    assert_eq!(hints(&mut client), ["0: ⇒ X = a"]);
}

#[test]
fn bad_requests_are_refused_and_the_end_is_as_the_protocol_asks() {
    let mut client = with(EVEN);
    assert_eq!(request(&mut client, "formatting", json!({})).unwrap_err().code, ErrorCode::MethodNotFound as i32);
    assert_eq!(request(&mut client, "hover", json!({})).unwrap_err().code, ErrorCode::InvalidParams as i32);
    client.tell("textDocument/didChange", json!({ "textDocument": 7 }));
    let id = client.ask("shutdown", Value::Null);
    assert_eq!(client.reply(id).unwrap(), Value::Null);
    client.tell("exit", Value::Null);
    assert_eq!(client.server.wait().unwrap().code(), Some(0));

    let mut client = with(EVEN);
    client.tell("exit", Value::Null);
    assert_eq!(client.server.wait().unwrap().code(), Some(1));
}
