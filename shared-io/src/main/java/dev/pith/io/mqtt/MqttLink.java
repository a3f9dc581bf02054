package dev.pith.io.mqtt;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.pith.io.cli.UserException;
import dev.pith.io.mqtt.LinkFailure.Kind;
import dev.pith.io.settings.Secret;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.slf4j.event.Level;

/**
 * The real {@link Link}: one thread that connects, subscribes, serves the listener and, after a pause, begins again.
 * All its time-outs run on the monotonic clock.
 */
public final class MqttLink implements Link {
    private static final Logger LOG = LoggerFactory.getLogger(MqttLink.class);
    private static final Duration LONGEST_SILENCE = Duration.ofMinutes(1);
    private static final Duration WATCHFUL_KEEP_ALIVE = Duration.ofSeconds(15);
    private static final Duration PING_TIMEOUT = Duration.ofSeconds(20);

    /** A packet identifier, the length of the topic, and properties that hold a topic alias (MQTT 5, 3.3.2). */
    private static final int PUBLISH_FIELD_BYTES = 2 + 2 + 4;

    /** An agent sends no longer message. */
    private static final int NOTABLE_PACKET_BYTES = 128 << 10;

    private final Broker broker;
    private final LinkOptions options;
    private final Listener listener;
    private final String clientId;
    private final Backoff backoff;
    private final TlsClient tls;
    private final Thread thread;
    private final Passwords passwords = new Passwords();
    private final ConnectGate gate = new ConnectGate();
    private final TrafficCounter traffic = new TrafficCounter();
    private final IdleTimeout idleTimeout = new IdleTimeout();
    private final AtomicBoolean oversizeLogged = new AtomicBoolean();

    /** The latest attempt, and the latest that got as far as subscribing. */
    private volatile @Nullable Connection attempt;

    private volatile @Nullable Connection connection;
    private volatile ConnAck announced = ConnAck.PLAIN;
    private volatile boolean grantedQos0;
    private volatile @Nullable KeepAliveFile keepAliveFile;

    // These belong to the link's thread.
    private boolean onlyMqtt3;
    private String version = "";
    private String loggedReason = "";
    private boolean hungUp;

    /** The pause after which the last connection proved dead, until the next attempt shows whether all was down. */
    private long fatalPauseNanos;

    /** A link that does nothing until {@link #start}, so that its listener can be told of it first. */
    public MqttLink(Broker broker, LinkOptions options, Listener listener) {
        this(broker, options, listener, options.longestBackoff());
    }

    MqttLink(Broker broker, LinkOptions options, Listener listener, Duration longestBackoff) {
        Random random = new Random();
        this.broker = broker;
        this.options = options;
        this.listener = listener;
        this.clientId = Objects.requireNonNullElse(
                broker.clientId(),
                options.keepsSession()
                        ? options.name()
                        : options.name() + "-" + HexFormat.of().toHexDigits(random.nextInt()));
        this.backoff = new Backoff(longestBackoff, random);
        this.tls = new TlsClient(broker);
        this.onlyMqtt3 = broker.mqtt3Only();
        this.thread = new Thread(this::run, "link " + options.name());
        thread.setDaemon(true);
    }

    /** Begins to connect, and returns at once. */
    public MqttLink start() {
        thread.start();
        return this;
    }

    /**
     * Connects and subscribes once, and disconnects again.
     *
     * @return a line that says what was reached
     * @throws UserException with the cause and the remedy
     */
    public static String check(Broker broker, LinkOptions options) {
        return check(broker, options, List.of());
    }

    /** Likewise, with these passwords in turn in place of the broker's. */
    public static String check(Broker broker, LinkOptions options, List<Secret> passwords) {
        MqttLink link = new MqttLink(broker, options, publication -> {});
        link.usePasswords(passwords);
        try (Connection connection = link.connect()) {
            connection.disconnect();
            return link.connectedLine();
        } catch (LinkFailure e) {
            if (e.kind() == Kind.LOGIN && passwords.size() > 1) {
                return check(broker, options, passwords.subList(1, passwords.size()));
            }
            String message = "Cannot use " + broker.url() + ": " + e.reason();
            throw e.kind() == Kind.UNREACHABLE || e.kind() == Kind.NO_HANDSHAKE
                    ? new UserException(message, e)
                    : new LoginRefusedException(message, e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            return link.connectedLine();
        }
    }

    @Override
    public boolean publish(Publication publication, Consumer<Outcome> outcome) {
        Connection present = connection;
        if (present == null || !present.isOpen()) {
            return false;
        }
        String topic = publication.topic();
        if (publication.payload().length > maxPayloadBytes(topic)) {
            if (!oversizeLogged.getAndSet(true)) {
                LOG.warn(
                        "A message on {} is larger than the {} bytes that {} takes.",
                        topic,
                        maxPacketBytes(),
                        broker.url());
            }
            outcome.accept(Outcome.REFUSED);
            return true;
        }
        return present.publish(
                new Publication(
                        topic,
                        publication.payload(),
                        publication.confirmed() && confirms(),
                        publication.retained() && retains()),
                outcome);
    }

    @Override
    public int maxPayloadBytes(String topic) {
        int packetBytes = maxPacketBytes();
        if (packetBytes == Integer.MAX_VALUE) {
            return packetBytes;
        }
        // The packet's type, and its length at seven bits a byte.
        int headerBytes = 1 + (Integer.SIZE - Integer.numberOfLeadingZeros(packetBytes) + 6) / 7;
        return Math.max(0, packetBytes - headerBytes - PUBLISH_FIELD_BYTES - topic.getBytes(UTF_8).length);
    }

    @Override
    public long trafficBytes() {
        return traffic.bytes();
    }

    @Override
    public long keepAliveMillis() {
        return Math.min(pingInterval().toMillis(), TimeUnit.NANOSECONDS.toMillis(idleTimeout.limitNanos()));
    }

    @Override
    public boolean confirms() {
        return announced.confirms() && !grantedQos0;
    }

    @Override
    public boolean retains() {
        return announced.retains();
    }

    @Override
    public synchronized void suspend() {
        gate.suspend();
        Connection present = connection;
        if (present != null) {
            present.hangUp();
        }
    }

    @Override
    public synchronized void resume() {
        Connection present = connection;
        if (gate.resume() && present != null) {
            present.hurry();
        }
    }

    /** Takes up the keep-alive that was learnt in this folder, and keeps there what is learnt from now on. */
    public void rememberKeepAliveIn(Path folder) {
        keepAliveFile = new KeepAliveFile(folder, idleTimeout);
    }

    /** Has later logins try these in turn, in place of the broker's password. */
    public void usePasswords(List<Secret> candidates) {
        passwords.replace(candidates);
    }

    /** The one of those that is being tried, or has worked. */
    public Optional<Secret> password() {
        return passwords.current();
    }

    /** Hangs up once all that was published has left, and connects again. */
    public void reconnect() {
        Connection present = connection;
        if (present != null) {
            present.hangUp();
            present.hurry();
        }
    }

    @Override
    public void close() {
        gate.close();
        try {
            Connection present = attempt;
            if (present != null) {
                present.disconnect();
            }
            if (!Thread.currentThread().equals(thread)) {
                // A name lookup cannot be cut short, and is not worth waiting for.
                thread.join(5_000);
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private void run() {
        try {
            Duration pause = Duration.ZERO;
            for (long startNanos = System.nanoTime(); gate.await(pause); startNanos = System.nanoTime()) {
                backoff.rested(Duration.ofNanos(System.nanoTime() - startNanos).minus(pause));
                pause = connectAndServe();
                saveKeepAlive();
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    /** Returns the pause before the next attempt. */
    private Duration connectAndServe() throws InterruptedException {
        long suspectNanos = fatalPauseNanos;
        fatalPauseNanos = 0;
        try {
            long attemptNanos = System.nanoTime();
            Connection opened = connect();
            long startNanos = System.nanoTime();
            if (idleTimeout.died(suspectNanos)) {
                LOG.info(
                        "The network forgot a connection after {} s without traffic, so the keep-alive is {} s.",
                        TimeUnit.NANOSECONDS.toSeconds(suspectNanos),
                        keepAliveMillis() / 1_000);
                saveKeepAlive();
            }
            LinkFailure ended = serve(opened, keepAlive(Duration.ofNanos(startNanos - attemptNanos)));
            report(ended);
            return hungUp
                    ? backoff.afterHangUp()
                    : backoff.afterConnection(Duration.ofNanos(System.nanoTime() - startNanos));
        } catch (LinkFailure e) {
            report(e);
            if (e.kind() == Kind.LOGIN || e.kind() == Kind.HUNG_UP) {
                passwords.refused(); // Some brokers refuse without a word.
            }
            return e.kind() == Kind.UNREACHABLE ? backoff.afterUnreachable() : backoff.afterRefusal();
        } catch (RuntimeException e) {
            report(new LinkFailure(Kind.OTHER, "the MQTT client failed (" + e + ")."));
            return backoff.afterRefusal();
        }
    }

    private void saveKeepAlive() {
        KeepAliveFile file = keepAliveFile;
        if (file != null) {
            file.save();
        }
    }

    /** Returns why the connection ended, once it has been cleared away. */
    private LinkFailure serve(Connection opened, KeepAlive keepAlive) throws InterruptedException {
        try (opened) {
            opened.watch(keepAlive);
            adopt(opened);
            LOG.atLevel(hungUp ? Level.DEBUG : Level.INFO).log(connectedLine());
            loggedReason = "";
            tell(listener::connected);
            LinkFailure ended = opened.serve(
                    (publication, receipt) -> tell(() -> listener.received(publication, receipt)),
                    keepAlive,
                    shorter(broker.keepAlive(), LONGEST_SILENCE));
            if (ended.kind() == Kind.SILENT || ended.kind() == Kind.RESET) {
                fatalPauseNanos = keepAlive.unansweredPauseNanos();
            }
            return ended;
        }
    }

    private synchronized void adopt(Connection opened) {
        connection = opened;
        if (gate.isSuspended()) {
            opened.hangUp();
        }
    }

    /** A link on which the login took long gets longer to answer a ping. */
    private KeepAlive keepAlive(Duration login) {
        Duration timeout =
                options.watchful() ? PING_TIMEOUT : shorter(PING_TIMEOUT.plus(login.multipliedBy(2)), LONGEST_SILENCE);
        return new KeepAlive(
                pingInterval().toNanos(),
                shorter(timeout, broker.keepAlive()).toNanos(),
                !options.watchful(),
                options.isMetered(),
                idleTimeout,
                System.nanoTime());
    }

    private Duration pingInterval() {
        Duration agreed = shorter(broker.keepAlive(), Duration.ofSeconds(announced.keepAliveSeconds()));
        return options.watchful() ? shorter(agreed, WATCHFUL_KEEP_ALIVE) : agreed;
    }

    private int maxPacketBytes() {
        return Math.min(broker.maxPacketBytes(), announced.maxPacketBytes());
    }

    private static Duration shorter(Duration one, Duration other) {
        return one.compareTo(other) < 0 ? one : other;
    }

    private Connection connect() throws LinkFailure {
        try {
            return connect(onlyMqtt3);
        } catch (LinkFailure first) {
            if (onlyMqtt3
                    || !Set.of(Kind.WRONG_VERSION, Kind.HUNG_UP, Kind.RESET).contains(first.kind())) {
                throw first;
            }
            // A broker that hung up may only have been restarting, so it is offered MQTT 5 again next time.
            Connection older = connect(true);
            onlyMqtt3 = first.kind() == Kind.WRONG_VERSION;
            return older;
        }
    }

    private Connection connect(boolean mqtt3) throws LinkFailure {
        Connection next = new Connection(traffic, options.keepsSession());
        attempt = next;
        try {
            if (gate.isClosed() || gate.isSuspended()) {
                throw LinkFailure.deliberate();
            }
            announced = next.open(passwords.applyTo(broker), tls, clientId, mqtt3);
            boolean lowered = false;
            for (String filter : options.filters()) {
                lowered |= next.subscribe(filter) == 0;
            }
            // In MQTT 3.1.1 that is the only sign of a broker that would answer QoS 1 by hanging up.
            grantedQos0 = mqtt3 && lowered;
            version = mqtt3 ? "3.1.1" : "5";
            return next;
        } catch (LinkFailure | RuntimeException e) {
            next.close();
            throw e;
        }
    }

    private String connectedLine() {
        List<String> limits = new ArrayList<>();
        if (announced.keepAliveSeconds() < broker.keepAlive().toSeconds()) {
            limits.add("wants a ping every " + announced.keepAliveSeconds() + " s");
        }
        if (announced.maxPacketBytes() < NOTABLE_PACKET_BYTES) {
            limits.add("takes packets of up to " + announced.maxPacketBytes() + " bytes");
        }
        if (!confirms()) {
            limits.add("allows only QoS 0");
        }
        if (!retains()) {
            limits.add("keeps no retained messages");
        }
        return "Connected to " + broker.url() + " with MQTT " + version + "."
                + (limits.isEmpty() ? "" : " The broker " + String.join(", and ", limits) + ".");
    }

    /** Logs a reason once and not at each attempt, since the log may lie on an SD card. */
    private void report(LinkFailure failure) {
        String reason = failure.reason();
        hungUp = failure.kind() == Kind.DELIBERATE;
        if (hungUp) {
            LOG.debug("Hung up on {}.", broker.url());
        } else if (!gate.isClosed() && !reason.equals(loggedReason)) {
            LOG.warn("No connection to {}: {} Trying again.", broker.url(), reason);
        }
        loggedReason = reason;
        tell(() -> listener.disconnected(reason));
    }

    private void tell(Runnable call) {
        try {
            if (!gate.isClosed()) {
                call.run();
            }
        } catch (RuntimeException e) {
            LOG.error("Could not handle an event from {}", broker.url(), e);
        }
    }
}
