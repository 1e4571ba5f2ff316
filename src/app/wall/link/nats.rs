//! The connection to a NATS server, on a thread of its own. It reconnects for as long as it lives.

use std::sync::{Arc, Mutex};
use std::time::Duration;

use async_nats::connection::State;
use async_nats::{Client, ConnectError, ConnectErrorKind, ConnectOptions, Event, ServerAddr};
use futures_util::StreamExt;
use tokio::sync::watch;

use super::{Message, Server, TimedMessage};
use crate::app::Error;
use crate::host::report;

/// A leader repeats itself this often, for followers that join late.
const HEARTBEAT_INTERVAL: Duration = Duration::from_millis(250);
const RECONNECT_DELAY: Duration = Duration::from_millis(500);
const BAD_ADDRESS: &str =
    "its server's address is not one such as nats://localhost:4222 or tls://wall:4222";

pub struct Publisher(watch::Sender<Option<TimedMessage>>);

impl Publisher {
    /// `change` gets the latest message, and returns whether it has replaced it.
    pub fn update(&self, change: impl FnOnce(&mut Option<TimedMessage>) -> bool) {
        self.0.send_if_modified(change);
    }
}

impl Server {
    fn connect_options(&self, address: &ServerAddr) -> Result<ConnectOptions, String> {
        let name = display_name(address);
        let options = ConnectOptions::new()
            .name("twinriver")
            // Connect only to the server that the user named, and to none that it advertises.
            .ignore_discovered_servers()
            .max_reconnects(None)
            .reconnect_delay_callback(|_| RECONNECT_DELAY)
            .ping_interval(Duration::from_secs(2))
            .event_callback(move |event| {
                report_event(&name, event);
                async {}
            });
        self.with_files(with_login(options, address))
    }

    /// Adds the credentials file and the certificates.
    fn with_files(&self, mut options: ConnectOptions) -> Result<ConnectOptions, String> {
        let identity =
            self.client_identity.iter().flat_map(|(certificate, key)| [certificate, key]);
        for path in self.credentials.iter().chain(&self.ca_certificate).chain(identity) {
            path.metadata().map_err(|cause| format!("cannot read {}: {cause}", path.display()))?;
        }
        if let Some(path) = &self.credentials {
            let result = std::fs::read_to_string(path).and_then(|text| options.credentials(&text));
            options = result.map_err(|cause| {
                format!("{} holds no NATS credentials: {cause}", path.display())
            })?;
        }
        if let Some(path) = self.ca_certificate.clone() {
            options = options.add_root_certificates(path).require_tls(true);
        }
        if let Some((certificate, key)) = self.client_identity.clone() {
            options = options.add_client_certificate(certificate, key).require_tls(true);
        }
        Ok(options)
    }

    /// Connects, and runs `work` on a new thread. A server that refuses the connection is an error,
    /// but one that is not running yet is waited for.
    fn spawn_client<F: Future<Output = ()>>(
        &self,
        work: impl FnOnce(Client) -> F + Send + 'static,
    ) -> Result<(), Error> {
        let Ok(address) = self.url.parse::<ServerAddr>() else {
            return Err(Error::Wall(BAD_ADDRESS.into()));
        };
        let name = display_name(&address);
        let options = || self.connect_options(&address).map_err(Error::Wall);
        let runtime = tokio::runtime::Builder::new_current_thread()
            .enable_all()
            .build()
            .map_err(|cause| Error::Wall(cause.to_string()))?;
        let mut client = runtime.block_on(options()?.connect(address.clone()));
        if let Err(error) = &client
            && is_unreachable(error)
        {
            report(&format!("warning: Cannot reach the server {name} ({error}). Waiting for it."));
            client =
                runtime.block_on(options()?.retry_on_initial_connect().connect(address.clone()));
        }
        let client = client.map_err(|error| {
            Error::Wall(format!(
                "the server {name} and this machine do not accept each other ({error}). \
                 Check --nats-creds, --nats-ca, NATS_USER and NATS_PASSWORD"
            ))
        })?;
        std::thread::spawn(move || runtime.block_on(work(client)));
        Ok(())
    }

    /// Sends each new message, and repeats the last as a heartbeat with its clock updated.
    pub fn lead(&self, subject: String) -> Result<Publisher, Error> {
        let (sender, mut latest) = watch::channel(None::<TimedMessage>);
        self.spawn_client(move |client| async move {
            while !matches!(
                tokio::time::timeout(HEARTBEAT_INTERVAL, latest.changed()).await,
                Ok(Err(_))
            ) {
                let Some(timed) = latest.borrow_and_update().clone() else { continue };
                // While the server is away, states would only queue up and grow stale.
                if client.connection_state() != State::Connected {
                    continue;
                }
                let message = Message { clock: timed.current_clock(), ..timed.message };
                if let Ok(bytes) = serde_json::to_vec(&message)
                    && let Err(error) = client.publish(subject.clone(), bytes.into()).await
                {
                    report(&format!("warning: Cannot send to the followers: {error}"));
                }
            }
        })?;
        Ok(Publisher(sender))
    }

    /// Keeps the latest message, and calls `wake` when it has a new state.
    pub fn follow(
        &self,
        subject: String,
        wake: impl Fn() + Send + 'static,
    ) -> Result<Arc<Mutex<Option<TimedMessage>>>, Error> {
        let latest = Arc::new(Mutex::new(None::<TimedMessage>));
        let slot = latest.clone();
        self.spawn_client(move |client| async move {
            let Ok(mut messages) = client.subscribe(subject).await else { return };
            while let Some(received) = messages.next().await {
                let Some(message) = Message::parse(&received.payload) else { continue };
                let Ok(mut slot) = slot.lock() else { continue };
                let same_run = slot.as_ref().filter(|previous| previous.message.run == message.run);
                let previous_number = same_run.map(|previous| previous.message.number);
                let is_new = previous_number.is_none_or(|previous| message.number > previous);
                // A heartbeat repeats the number, and is kept for its clock.
                if is_new || previous_number == Some(message.number) {
                    *slot = Some(TimedMessage::new(message));
                }
                if is_new {
                    wake();
                }
            }
        })?;
        Ok(latest)
    }
}

/// The address without any password, for messages.
fn display_name(address: &ServerAddr) -> String {
    format!("{}:{}", address.host(), address.port())
}

fn report_event(server: &str, event: Event) {
    match event {
        Event::Connected => report(&format!("Connected to {server}.")),
        Event::Disconnected => report(&format!("warning: Lost the server {server}. Trying again.")),
        Event::ServerError(error) => report(&format!("warning: The server {server} says: {error}")),
        _ => {}
    }
}

/// Adds the user and password, or the token, from the address or else from the environment.
fn with_login(options: ConnectOptions, address: &ServerAddr) -> ConnectOptions {
    let variable = |name: &str| std::env::var(name).ok().filter(|value| !value.is_empty());
    let user = address.username().map(String::from).or(variable("NATS_USER"));
    let password = address.password().map(String::from).or(variable("NATS_PASSWORD"));
    match (user, password, variable("NATS_TOKEN")) {
        (Some(user), Some(password), _) => options.user_and_password(user, password),
        // A user name without a password is a token.
        (Some(token), None, _) | (None, _, Some(token)) => options.token(token),
        _ => options,
    }
}

/// Whether the server may just not be running yet. A rejected certificate is an I/O error too.
fn is_unreachable(error: &ConnectError) -> bool {
    matches!(
        error.kind(),
        ConnectErrorKind::Io | ConnectErrorKind::TimedOut | ConnectErrorKind::Dns
    ) && !error.to_string().contains("certificate")
}
