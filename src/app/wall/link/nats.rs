//! The connection to a NATS server, on a thread of its own. It reconnects for as long as it lives.

use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use async_nats::connection::State;
use async_nats::{Client, ConnectErrorKind, ConnectOptions, Event, ServerAddr};
use futures_util::StreamExt;
use tokio::sync::watch;

use super::{Message, Server, Stamped};
use crate::app::Error;

/// A leader repeats itself this often, for followers that join late.
const HEARTBEAT: Duration = Duration::from_millis(250);
const RETRY: Duration = Duration::from_millis(500);

pub struct Publisher(watch::Sender<Option<Stamped>>);

impl Publisher {
    /// `change` gets the latest message, and says whether it has put in a new one.
    pub fn update(&self, change: impl FnOnce(&mut Option<Stamped>) -> bool) {
        self.0.send_if_modified(change);
    }
}

impl Server {
    /// Without any password, for messages.
    fn name(address: &ServerAddr) -> String {
        format!("{}:{}", address.host(), address.port())
    }

    fn options(&self, address: &ServerAddr) -> Result<ConnectOptions, String> {
        let (variable, name) = (
            |name: &str| std::env::var(name).ok().filter(|value| !value.is_empty()),
            Self::name(address),
        );
        // Servers that this one names are not what the user asked for.
        let mut options = ConnectOptions::new()
            .name("twinriver")
            .ignore_discovered_servers()
            .max_reconnects(None)
            .reconnect_delay_callback(|_| RETRY)
            .ping_interval(Duration::from_secs(2));
        options = options.event_callback(move |event| {
            match event {
                Event::Connected => crate::host::report(&format!("Connected to {name}.")),
                Event::Disconnected => {
                    crate::host::report(&format!("warning: Lost the server {name}. Trying again."))
                }
                Event::ServerError(error) => {
                    crate::host::report(&format!("warning: The server {name} says: {error}"))
                }
                _ => {}
            }
            async {}
        });
        let user = address.username().map(String::from).or(variable("NATS_USER"));
        options = match (
            user,
            address.password().map(String::from).or(variable("NATS_PASSWORD")),
            variable("NATS_TOKEN"),
        ) {
            (Some(user), Some(password), _) => options.user_and_password(user, password),
            (Some(token), None, _) | (None, _, Some(token)) => options.token(token),
            _ => options,
        };
        for path in self
            .credentials
            .iter()
            .chain(&self.authority)
            .chain(self.identity.iter().flat_map(|(certificate, key)| [certificate, key]))
        {
            path.metadata().map_err(|cause| format!("cannot read {}: {cause}", path.display()))?;
        }
        if let Some(path) = &self.credentials {
            options =
                std::fs::read_to_string(path).and_then(|text| options.credentials(&text)).map_err(
                    |cause| format!("{} holds no NATS credentials: {cause}", path.display()),
                )?;
        }
        options =
            self.authority.clone().into_iter().fold(options, |options, path| {
                options.add_root_certificates(path).require_tls(true)
            });
        Ok(self.identity.clone().into_iter().fold(options, |options, (certificate, key)| {
            options.add_client_certificate(certificate, key).require_tls(true)
        }))
    }

    /// A server that refuses us is an error. One that is not there yet is waited for.
    fn run<F: Future<Output = ()>>(
        &self,
        work: impl FnOnce(Client) -> F + Send + 'static,
    ) -> Result<(), Error> {
        let address: ServerAddr = self.url.parse().map_err(|_| {
            Error::Wall(
                "its server's address is not one such as nats://localhost:4222 or tls://wall:4222"
                    .into(),
            )
        })?;
        let (name, options) =
            (Self::name(&address), || self.options(&address).map_err(Error::Wall));
        let runtime = tokio::runtime::Builder::new_current_thread()
            .enable_all()
            .build()
            .map_err(|cause| Error::Wall(cause.to_string()))?;
        let client = match runtime.block_on(options()?.connect(address.clone())) {
            Ok(client) => Ok(client),
            Err(error)
                if matches!(
                    error.kind(),
                    ConnectErrorKind::Io | ConnectErrorKind::TimedOut | ConnectErrorKind::Dns
                ) && !error.to_string().contains("certificate") =>
            {
                crate::host::report(&format!(
                    "warning: Cannot reach the server {name} ({error}). Waiting for it."
                ));
                runtime.block_on(options()?.retry_on_initial_connect().connect(address.clone()))
            }
            Err(error) => Err(error),
        };
        let client = client.map_err(|error| Error::Wall(format!("the server {name} and this machine do not accept each other ({error}). Check --nats-creds, --nats-ca, NATS_USER and NATS_PASSWORD")))?;
        std::thread::spawn(move || runtime.block_on(work(client)));
        Ok(())
    }

    /// Sends each message that is put in, and repeats the last with its clock run on.
    pub fn lead(&self, subject: String) -> Result<Publisher, Error> {
        let (sender, mut latest) = watch::channel(None::<Stamped>);
        self.run(move |client| async move {
            while !matches!(tokio::time::timeout(HEARTBEAT, latest.changed()).await, Ok(Err(_))) {
                // While the server is away, states would only queue up and grow stale.
                let stamped = latest
                    .borrow_and_update()
                    .clone()
                    .filter(|_| client.connection_state() == State::Connected);
                let bytes = stamped.and_then(|(message, made)| {
                    serde_json::to_vec(&Message {
                        clock: message.clock + made.elapsed().as_secs_f64(),
                        ..message
                    })
                    .ok()
                });
                if let Some(bytes) = bytes
                    && let Err(error) = client.publish(subject.clone(), bytes.into()).await
                {
                    crate::host::report(&format!("warning: The followers were not told: {error}"));
                }
            }
        })?;
        Ok(Publisher(sender))
    }

    /// Keeps the newest message, and calls `wake` when that has something new.
    pub fn follow(
        &self,
        subject: String,
        wake: impl Fn() + Send + 'static,
    ) -> Result<Arc<Mutex<Option<Stamped>>>, Error> {
        let newest = Arc::new(Mutex::new(None::<Stamped>));
        let kept = newest.clone();
        self.run(move |client| async move {
            let Ok(mut messages) = client.subscribe(subject).await else { return };
            while let Some(received) = messages.next().await {
                let (Some(message), Ok(mut kept)) =
                    (Message::parse(&received.payload), kept.lock())
                else {
                    continue;
                };
                let known = kept
                    .as_ref()
                    .filter(|(known, _)| known.run == message.run)
                    .map(|(known, _)| known.number);
                let is_news = known.is_none_or(|known| message.number > known);
                if is_news || known == Some(message.number) {
                    *kept = Some((message, Instant::now()));
                }
                is_news.then(&wake);
            }
        })?;
        Ok(newest)
    }
}
