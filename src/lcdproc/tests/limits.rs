//! Each limit is where the manual says, and the client can go on after meeting it.

use super::Desk;

/// How many of the commands succeed before one is refused with `problem`.
#[track_caller]
fn accepted(problem: &str, command: impl Fn(usize) -> String) -> usize {
    let mut desk = Desk::showing(&[]);
    desk.tell("widget_add s f0 frame");
    let mut refused = (0..5000).map(|n| (n, desk.ask(&command(n)).remove(0)));
    let (count, reply) = refused.find(|(_, reply)| reply != "success").unwrap();
    assert!(reply.starts_with(&format!("huh? {problem}")), "{reply}");
    assert_eq!(desk.ask("screen_del s")[0], "success");
    count
}

#[test]
fn a_client_can_hold_only_so_much() {
    assert_eq!(
        1 + accepted("Too many screens", |n| format!("screen_add {n}")),
        64
    );
    assert_eq!(
        1 + accepted("Too many widgets", |n| format!(
            "widget_add s {n} hbar in f0"
        )),
        1024
    );
    assert_eq!(
        accepted("Too many menu", |n| format!(
            "menu_add_item {{}} {n} action"
        )),
        256
    );
    assert_eq!(
        accepted("Could not reserve", |n| format!("client_add_key {n}")),
        64
    );
    let nested = |n| format!("widget_add s f{} frame -in f{n}", n + 1);
    assert_eq!(accepted("Too many frames", nested), 8);
    let long = |n| format!("widget_add s {n:08000} string");
    assert_eq!(accepted("Too much text", long), 16);
}

#[test]
fn a_long_line_is_refused_once_and_a_line_may_come_in_pieces() {
    let mut desk = Desk::new();
    assert_eq!(desk.ask(&format!("{:8192}", "noop")), ["noop complete"]);
    let refusal = "huh? Line too long: the limit is 8192 bytes";
    assert_eq!(
        desk.ask(&format!("{:8193}\nnoop", "noop")),
        [refusal, "noop complete"]
    );
    desk.server.receive(desk.first, b"no");
    assert_eq!(desk.ask("op\r\nnoop\0"), ["noop complete"; 2]);
}

#[test]
fn unread_replies_end_the_connection() {
    let mut desk = Desk::new();
    desk.server
        .receive(desk.first, "noop\n".repeat(20_000).as_bytes());
    let replies = desk.server.take_replies(desk.first).unwrap();
    assert_eq!(replies.len(), 256 * 1024 / 14 * 14);
    assert_eq!(desk.server.take_replies(desk.first), None);
}
