//! Who may ask, and for what. No request names a file: the page's own are built in, and the rest are made on demand.

use std::sync::Arc;

use axum::Router;
use axum::body::{Bytes, to_bytes};
use axum::extract::{Request, State};
use axum::http::{HeaderMap, HeaderName, HeaderValue, Method, StatusCode, header};
use axum::response::{IntoResponse, Response};

use sha2::{Digest, Sha256};

use super::autosave::{stored_season, stored_seasons};
use super::host::Host;
use crate::input::FILE_BYTES;
use crate::page::Request as PageRequest;

const ACTION_BYTES: usize = 2_000_000;
const GUARDS: [(HeaderName, &str); 4] = [
    (
        header::CONTENT_SECURITY_POLICY,
        "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' data:; connect-src 'self'; \
        base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
    ),
    (header::X_CONTENT_TYPE_OPTIONS, "nosniff"),
    (header::REFERRER_POLICY, "same-origin"),
    (header::CACHE_CONTROL, "no-store"),
];

macro_rules! built_in {
    ($($name:literal),*) => { [$(($name, include_str!(concat!("../../templates/page/", $name)))),*] };
}
const PAGE: &str = include_str!("../../templates/page/index.html");
const FILES: [(&str, &str); 26] = built_in!(
    "page.css",
    "controls.css",
    "map.css",
    "timeline.css",
    "carrier.js",
    "files.js",
    "deliveries.js",
    "timeline.js",
    "main.js",
    "core.js",
    "../view.js",
    "dom.js",
    "form.js",
    "typed.js",
    "start.js",
    "import.js",
    "map.js",
    "gestures.js",
    "tools.js",
    "summary.js",
    "plan.js",
    "flights.js",
    "log.js",
    "sites.js",
    "compare.js",
    "picking.js"
);

pub(super) struct Gate {
    pub port: u16,
    pub key: String,
}

impl Gate {
    /// Another site's page can send a request here, or point its own name at this address, but not with these headers.
    fn admits(&self, headers: &HeaderMap, key: &str) -> bool {
        let is_own = |value: &HeaderValue, scheme: &str| {
            ["127.0.0.1", "localhost"]
                .iter()
                .any(|host| *value == format!("{scheme}{host}:{}", self.port))
        };
        // Digests, so that the time taken says nothing of the key.
        Sha256::digest(key) == Sha256::digest(&self.key)
            && headers
                .get(header::HOST)
                .is_some_and(|host| is_own(host, ""))
            && headers
                .get_all(header::ORIGIN)
                .iter()
                .all(|origin| is_own(origin, "http://"))
    }
}

pub(super) fn run(
    listener: std::net::TcpListener,
    gate: Gate,
    host: Arc<Host>,
) -> std::io::Result<()> {
    listener.set_nonblocking(true)?;
    let router = Router::new()
        .fallback(guarded)
        .with_state((Arc::new(gate), host));
    let runtime = tokio::runtime::Builder::new_current_thread()
        .enable_all()
        .build()?;
    runtime
        .block_on(async { axum::serve(tokio::net::TcpListener::from_std(listener)?, router).await })
}

async fn guarded(State((gate, host)): State<(Arc<Gate>, Arc<Host>)>, request: Request) -> Response {
    let mut response = respond(&gate, host, request).await.into_response();
    response
        .headers_mut()
        .extend(GUARDS.map(|(name, value)| (name, HeaderValue::from_static(value))));
    response
}

async fn respond(
    gate: &Gate,
    host: Arc<Host>,
    request: Request,
) -> Result<Response, (StatusCode, &'static str)> {
    let (head, body) = request.into_parts();
    let query = head.uri.query().unwrap_or_default().to_owned();
    let printed_key = PageRequest::parameter(&query, "key");
    // The key is in the printed address, and then in the path of all that the page asks for.
    let (key, name) = head
        .uri
        .path()
        .trim_start_matches('/')
        .split_once('/')
        .unwrap_or((&printed_key, head.uri.path()));
    if !gate.admits(&head.headers, key) {
        return Err((
            StatusCode::FORBIDDEN,
            "Open the address that `fuelcache serve` printed, with its key.",
        ));
    }
    let (limit, too_large) = (
        if name == "upload" {
            FILE_BYTES as usize
        } else {
            ACTION_BYTES
        },
        (
            StatusCode::PAYLOAD_TOO_LARGE,
            "That is larger than the limit.",
        ),
    );
    let stated = head
        .headers
        .get(header::CONTENT_LENGTH)
        .and_then(|length| length.to_str().ok()?.parse::<u64>().ok());
    if stated.is_some_and(|length| length > limit as u64) {
        return Err(too_large);
    }
    let body = to_bytes(body, limit).await.map_err(|_| too_large)?;
    if name == "/" {
        return Ok(file("text/html", PAGE.replace("KEY", &gate.key)));
    }
    let (method, name) = (head.method.clone(), name.to_owned());
    let answer =
        tokio::task::spawn_blocking(move || answer(&host, &method, &name, &query, body)).await;
    answer
        .ok()
        .flatten()
        .ok_or((StatusCode::NOT_FOUND, "That page or file does not exist."))
}

fn answer(host: &Host, method: &Method, name: &str, query: &str, body: Bytes) -> Option<Response> {
    let changes_the_page = ["act", "upload", "continue"].contains(&name);
    if *method
        != if changes_the_page {
            Method::POST
        } else {
            Method::GET
        }
    {
        return None;
    }
    if let Some((_, text)) = FILES
        .iter()
        .find(|file| file.0.trim_start_matches("../") == name)
    {
        return Some(file(
            if name.ends_with(".css") {
                "text/css"
            } else {
                "text/javascript"
            },
            (*text).into(),
        ));
    }
    let request = match name {
        "seasons" => {
            return Some(file(
                "application/json",
                serde_json::to_string(&stored_seasons()).ok()?,
            ));
        }
        "continue" => PageRequest::Upload(stored_season(&PageRequest::parameter(query, "season"))?),
        _ => PageRequest::parse(name, query, body.into())?,
    };
    let kind = match &request {
        PageRequest::Download { name, .. } => (
            header::CONTENT_DISPOSITION,
            format!("attachment; filename=\"{name}\""),
        ),
        _ => (header::CONTENT_TYPE, "application/json".into()),
    };
    Some(match host.ask(request).into_bytes() {
        Ok(bytes) => ([kind], bytes).into_response(),
        Err(why) => (StatusCode::CONFLICT, why).into_response(),
    })
}

fn file(kind: &str, text: String) -> Response {
    (
        [(header::CONTENT_TYPE, format!("{kind}; charset=utf-8"))],
        text,
    )
        .into_response()
}
