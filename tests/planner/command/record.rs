//! `record`, against servers on loopback.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::{TcpListener, TcpStream};
use std::sync::Arc;
use std::thread;

use rustls::pki_types::PrivateKeyDer;
use rustls::{ServerConfig, ServerConnection, StreamOwned};

use super::{Folder, assert_mentions, one_change};
use crate::kit::live::{alert, message_at, update};

/// Returns the address.
fn listen(work: impl FnOnce(TcpListener) + Send + 'static) -> String {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let address = listener.local_addr().unwrap().to_string();
    thread::spawn(move || work(listener));
    address
}

fn read_request(stream: impl Read) {
    BufReader::new(stream).lines().map_while(Result::ok).find(String::is_empty);
}

/// The body of a 429 is its `Retry-After`.
fn answer(mut stream: impl Read + Write, (status, body): (u16, Vec<u8>)) {
    read_request(&mut stream);
    let wait =
        if status == 429 { String::from_utf8(body.clone()).unwrap() } else { "0".to_owned() };
    let head = format!(
        "HTTP/1.1 {status} X\r\nConnection: close\r\nRetry-After: {wait}\r\nContent-Length: {}\r\n\r\n",
        body.len()
    );
    _ = stream.write_all(&[head.into_bytes(), body].concat());
}

/// Answers each request in turn. A status of 0 never answers.
fn serve(answers: Vec<(u16, Vec<u8>)>) -> String {
    let address = listen(|listener| {
        let mut unanswered = Vec::<TcpStream>::new();
        for (reply, stream) in answers.into_iter().zip(listener.incoming().flatten()) {
            if reply.0 == 0 { unanswered.push(stream) } else { answer(stream, reply) }
        }
    });
    format!("http://{address}/feed?key=secret")
}

fn message(now: &str, text: &str) -> (u16, Vec<u8>) {
    (200, message_at(now, [update(text)]))
}

#[test]
fn record_backs_off_from_faults_and_keeps_what_compile_learns_from() {
    let folder = Folder::of(&one_change());
    let first = message("08:01", "in: A +60, B +60");
    let address = serve(vec![
        first.clone(),
        (503, Vec::new()),
        (0, Vec::new()),
        (200, b"<html>".to_vec()),
        first,
        (404, Vec::new()),
        message("08:14", "in: B +240"),
    ]);
    let text = folder.says(&format!("record {address} -o days --every 0.01 --timeout 3 --count 7"));
    let parts =
        ["503 Service Unavailable; next request in 20ms", "within 3s; next request in 40ms"];
    assert_mentions(&text, &parts);
    assert_mentions(
        &text,
        &["web page", "404 Not Found; next request in 20ms", "Saved 2 messages"],
    );
    assert!(!text.contains("secret"));
    let text = folder.says("compile feed -o town.surehop --observed days");
    assert_mentions(&text, &["2 of 2 rows matched, for 1 runs on 1 day"]);
}

#[test]
fn record_stops_at_a_refusal_and_before_the_folder_is_too_large() {
    let folder = Folder::of(&one_change());
    folder.assert_refuses(&format!("record {} -o days", serve(vec![(403, Vec::new())])), "403");
    folder.assert_refuses("record feed.pb -o days", "https://");
    let messages = |minutes: [u8; 3]| minutes.map(|it| message(&format!("08:0{it}"), "in: A +0"));
    let record = |address| format!("record {address} -o days --every 0.01 --max-size 0.01");
    folder.assert_refuses(&record(serve(messages([1, 2, 3]).into())), "full after 2 messages");
    folder.assert_refuses(&record(serve(messages([4, 5, 6]).into())), "full after 0 messages");
}

#[test]
fn retry_after_is_seconds_or_a_date() {
    let folder = Folder::of(&one_change());
    for (header, pause) in [
        ("90", "in 90s"),
        ("Fri, 31 Dec 2100 23:59:59 GMT", "in 3600s"),
        ("Sat, 01 Jan 2000 00:00:00 GMT", "in 20ms"),
    ] {
        let address = serve(vec![message("08:01", "in: A +0"), (429, header.into())]);
        assert_mentions(
            &folder.says(&format!("record {address} -o days --every 0.01 --count 2")),
            &[pause],
        );
    }
}

#[test]
fn a_certificate_is_trusted_only_if_the_machine_trusts_it() {
    let [own, other] =
        [(); 2].map(|()| rcgen::generate_simple_self_signed(["127.0.0.1".to_owned()]).unwrap());
    let folder = Folder::of(&one_change());
    folder.write("own.pem", own.cert.pem());
    folder.write("other.pem", other.cert.pem());
    #[expect(deprecated, reason = "the command has no other")]
    let provider = rustls::crypto::ring::default_provider();
    let key = PrivateKeyDer::Pkcs8(own.signing_key.serialize_der().into());
    let config = Arc::new(
        ServerConfig::builder_with_provider(Arc::new(provider))
            .with_safe_default_protocol_versions()
            .unwrap()
            .with_no_client_auth()
            .with_single_cert(vec![own.cert.der().clone()], key)
            .unwrap(),
    );
    let address = listen(move |listener| {
        for stream in listener.incoming().flatten().take(2) {
            answer(
                StreamOwned::new(ServerConnection::new(config.clone()).unwrap(), stream),
                message("08:01", "in: A +0"),
            );
        }
    });
    let record = |trusted| {
        folder
            .command(&format!("record https://{address}/ -o days --count 1"))
            .env("SSL_CERT_FILE", trusted)
            .env_remove("SSL_CERT_DIR")
            .output()
            .unwrap()
    };
    assert_mentions(&String::from_utf8_lossy(&record("other.pem").stderr), &["certificate"]);
    assert_mentions(&String::from_utf8_lossy(&record("own.pem").stdout), &["Saved 1 messages"]);
}

#[test]
fn the_proxy_is_that_of_the_feeds_scheme() {
    let proxy = listen(|listener| {
        let mut stream = listener.accept().unwrap().0;
        read_request(&stream);
        stream.write_all(b"HTTP/1.1 200 OK\r\n\r\n").unwrap();
        answer(stream, message("08:01", "in: A +0"));
    });
    let (folder, refusing) = (Folder::of(&one_change()), serve(vec![(403, Vec::new())]));
    let mut command = folder.command(&format!("record {refusing} -o days --count 1"));
    command.env_clear().env("http_proxy", format!("http://{proxy}")).env("HTTPS_PROXY", &refusing);
    assert_mentions(
        &String::from_utf8_lossy(&command.output().unwrap().stdout),
        &["Saved 1 messages"],
    );
}

#[test]
fn a_folder_that_is_pruned_never_fills() {
    let folder = Folder::of(&one_change());
    let days = folder.command("").get_current_dir().unwrap().join("days/2026-03-04");
    let address = listen(move |listener| {
        for (minute, stream) in (1..=6).zip(listener.incoming().flatten()) {
            _ = std::fs::remove_dir_all(&days);
            answer(stream, message(&format!("08:0{minute}"), "in: A +0"));
        }
    });
    let text = folder
        .says(&format!("record http://{address}/ -o days --every 0.01 --count 6 --max-size 0.01"));
    assert_mentions(&text, &["Saved 6 messages"]);
}

#[test]
fn large_messages_are_thinned_and_teach_the_same() {
    let (folder, mut random) = (Folder::of(&one_change()), fastrand::Rng::with_seed(1));
    let noise = String::from_iter((0..200_000).map(|_| random.alphanumeric()));
    let messages = [("08:01", "in: A @08:01, B @08:40"), ("08:14", "in: B @08:14")];
    let whole =
        messages.map(|(now, text)| (200, message_at(now, [update(text), alert(&noise, "stop=A")])));
    for (days, room) in [("whole", 2000), ("thinned", 1)] {
        let address = serve(whole.to_vec());
        let text = folder
            .says(&format!("record {address} -o {days} --every 1 --count 2 --max-size {room}"));
        assert_eq!(text.contains("only their present calls"), days == "thinned", "{text}");
        folder.says(&format!("compile feed -o {days}.surehop --observed {days}"));
    }
    assert!(folder.read("whole.surehop") == folder.read("thinned.surehop"));
    let files = std::fs::read_dir(folder.path("thinned/2026-03-04")).unwrap();
    assert!(files.map(|it| it.unwrap().metadata().unwrap().len()).sum::<u64>() < 500);
}

#[test]
fn a_key_follows_a_redirect_only_within_its_origin() {
    let (tell, asked) = std::sync::mpsc::channel();
    // An empty place stands for the message.
    let pointing = |places: Vec<String>| {
        let tell = tell.clone();
        listen(move |listener| {
            for (place, mut stream) in places.iter().zip(listener.incoming().flatten()) {
                let lines = BufReader::new(&stream).lines().map_while(Result::ok);
                let head: Vec<_> = lines.take_while(|line| !line.is_empty()).collect();
                let path = head[0].split(' ').nth(1).unwrap().to_owned();
                tell.send((path, head.iter().any(|line| line.contains("secret")))).unwrap();
                let (status, body) =
                    if place.is_empty() { message("08:01", "in: A +0") } else { (302, Vec::new()) };
                let head = format!(
                    "HTTP/1.1 {status} X\r\nConnection: close\r\nLocation: {place}\r\n\r\n"
                );
                stream.write_all(&[head.into_bytes(), body].concat()).unwrap();
            }
        })
    };
    let store = pointing(vec!["/d".to_owned(), String::new()]);
    let gate = pointing(vec!["../b".to_owned(), format!("http://{store}/c?signed=1")]);
    let folder = Folder::of(&one_change());
    let text =
        folder.says(&format!("record http://{gate}/v1/a -o days --count 1 --header x-key:secret"));
    assert_mentions(&text, &["Saved 1 messages"]);
    let expected = [("/v1/a", true), ("/b", true), ("/c?signed=1", false), ("/d", false)];
    assert_eq!(asked.try_iter().collect::<Vec<_>>(), expected.map(|it| (it.0.to_owned(), it.1)));
}
