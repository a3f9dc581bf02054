package dev.pith.gateway.broker;

import dev.pith.gateway.access.Authority;
import dev.pith.gateway.access.DeviceRegistry;
import dev.pith.gateway.access.SavedListener;
import dev.pith.io.cli.UserException;
import dev.pith.io.mqtt.Broker;
import dev.pith.io.mqtt.BrokerUrl;
import dev.pith.io.mqtt.Topics;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.apache.activemq.artemis.api.core.TransportConfiguration;
import org.apache.activemq.artemis.core.server.ActiveMQServer;
import org.apache.activemq.artemis.core.server.impl.ActiveMQServerImpl;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A broker in this process: plain MQTT on loopback, and TLS for enrolled devices. */
public final class EmbeddedBroker implements AutoCloseable {
    static {
        // Artemis logs each dropped connection and refused login, with a stack trace. We log what a user can act on.
        System.getProperties().putIfAbsent("org.slf4j.simpleLogger.log.org.apache.activemq", "off");
        System.getProperties().putIfAbsent("org.slf4j.simpleLogger.log.io.netty", "error");
        // Sessions are then kept here. A ticket that held one would cost a device more than the certificate it spares.
        System.getProperties().putIfAbsent("jdk.tls.server.enableSessionTicketExtension", "false");
    }

    private static final Logger LOG = LoggerFactory.getLogger(EmbeddedBroker.class);
    private static final long WATCH_MILLIS = 500;

    /** Two changes within one tick of a file system's clock look like one, so a change is reviewed for so long. */
    private static final int REVIEWS_PER_CHANGE = 5;

    // The heap that each of a device's two topics takes, and its connection with TLS: see 'pith bench fleet --tls'.
    private static final long BYTES_PER_TOPIC = 14_000;
    private static final long BYTES_PER_CONNECTION = 25_000;

    private final MqttSettings settings;
    private final DeviceRegistry registry;
    private final Authority authority;
    private final Authenticator authenticator;
    private final ActiveMQServer server;
    private final String tlsName;
    private final ScheduledExecutorService watcher =
            Executors.newSingleThreadScheduledExecutor(task -> new Thread(task, "pith-access"));
    private volatile long heapBytes;

    // These belong to the watcher, once it has started.
    private Optional<FileTime> lastChange = Optional.empty();
    private int reviewsLeft;
    private @Nullable List<String> certifiedHosts;
    private boolean listensForTls;

    private EmbeddedBroker(MqttSettings settings, Topics topics, Path data) {
        this.settings = settings;
        this.registry = new DeviceRegistry(data);
        this.authority = new Authority(data);
        this.authenticator = new Authenticator(topics, registry);
        this.server = new ActiveMQServerImpl(ArtemisSetup.server(topics), authenticator);
        this.tlsName = "tls-" + settings.port();
    }

    /** Returns once it listens. */
    public static EmbeddedBroker start(MqttSettings settings, Topics topics, Path data) throws IOException {
        EmbeddedBroker broker = new EmbeddedBroker(settings, topics, data);
        try {
            broker.open();
        } catch (IOException | RuntimeException e) {
            broker.close();
            throw e;
        }
        new SavedListener(data).write(broker.tlsUrl());
        return broker;
    }

    /** How the gateway itself connects, with the right to every topic. */
    public Broker gatewayLogin() {
        return Broker.at(plainUrl(InetAddress.getLoopbackAddress()))
                .withLogin(Authenticator.GATEWAY_USER, authenticator.gatewayPassword());
    }

    /** Roughly what its topics and connections take of the heap, as of a moment ago. */
    public long heapBytes() {
        return heapBytes;
    }

    public boolean isAlive() {
        return server.isActive();
    }

    @Override
    public void close() {
        watcher.shutdown();
        try {
            watcher.awaitTermination(10, TimeUnit.SECONDS);
            server.stop();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        } catch (Exception e) {
            LOG.warn("The broker did not stop cleanly: {}", e.toString());
        }
        TlsContexts.NAMED.remove(tlsName);
    }

    private void open() throws IOException {
        server.registerBrokerPlugin(new ConnectionGuard(authenticator));
        server.registerBrokerPlugin(new RetainFlag());
        try {
            server.start();
        } catch (Exception e) {
            throw new IOException("The embedded broker did not start: " + e, e);
        }
        InetAddress bind = settings.bindOrLoopback();
        InetAddress loopback = InetAddress.getLoopbackAddress();
        boolean exposed = settings.insecure() && !bind.equals(loopback);
        if (!(exposed && bind.isAnyLocalAddress())) {
            listenInPlain(loopback);
        }
        if (exposed) {
            listenInPlain(bind);
            LOG.warn(
                    "{} is open without encryption{}, since insecure is set.",
                    plainUrl(bind),
                    settings.anonymous() ? " or credentials" : "");
        }
        if (settings.bind() != null && !settings.insecure() && !settings.tls().hasCertificate()) {
            authority.certify(List.of());
        }
        lastChange = registry.lastChange();
        refreshTls();
        var unused = watcher.scheduleWithFixedDelay(this::watch, WATCH_MILLIS, WATCH_MILLIS, TimeUnit.MILLISECONDS);
    }

    /** Follows the size of the fleet, and what {@code enroll} and {@code revoke} do, which run as other processes. */
    private void watch() {
        try {
            heapBytes = BYTES_PER_TOPIC * server.getPagingManager().getStoreNames().length
                    + BYTES_PER_CONNECTION * server.getConnectionCount();
            Optional<FileTime> change = registry.lastChange();
            reviewsLeft = change.equals(lastChange) ? Math.max(0, reviewsLeft - 1) : REVIEWS_PER_CHANGE;
            lastChange = change;
            if (reviewsLeft > 0) {
                authenticator.review();
                refreshTls();
            }
        } catch (IOException | RuntimeException e) {
            LOG.error("Cannot follow a change of the enrolled devices. {}", e.getMessage());
        }
    }

    private void refreshTls() throws IOException {
        if (settings.tls().hasCertificate()) {
            TlsContexts.NAMED.computeIfAbsent(tlsName, name -> settings.tls().context());
        } else if (!authority.hasCertificate()) {
            return;
        } else {
            // A new context forgets the sessions that devices could resume, so it is made only for a new certificate.
            List<String> hosts = authority.hosts();
            if (!hosts.equals(certifiedHosts)) {
                TlsContexts.NAMED.put(tlsName, authority.brokerTls().context());
                certifiedHosts = hosts;
            }
        }
        if (!listensForTls) {
            BrokerUrl url = tlsUrl();
            listen(ArtemisSetup.tlsListener(settings.bindOrLoopback(), url.port(), tlsName), url, "--mqtt-tls-port");
            listensForTls = true;
        }
    }

    private void listenInPlain(InetAddress address) throws IOException {
        listen(
                ArtemisSetup.plainListener(address, settings.port(), settings.anonymous()),
                plainUrl(address),
                "--mqtt-port");
    }

    private void listen(TransportConfiguration listener, BrokerUrl url, String portFlag) throws IOException {
        try {
            // Tried first, since Artemis hides the cause and leaves the threads of a listener that failed.
            new ServerSocket(url.port(), 1, InetAddress.getByName(url.host())).close();
        } catch (IOException e) {
            throw new UserException(
                    "Cannot listen on " + url + " (" + e.getMessage() + "). Choose another port with " + portFlag
                            + ", or, if a broker runs there already, use it with --broker.",
                    e);
        }
        try {
            server.getRemotingService().createAcceptor(listener).start();
        } catch (Exception e) {
            throw new IOException("Cannot listen on " + url + ": " + e, e);
        }
        LOG.info("The broker listens on {}.", url);
    }

    private BrokerUrl plainUrl(InetAddress address) {
        return new BrokerUrl(false, address.getHostAddress(), settings.port());
    }

    private BrokerUrl tlsUrl() {
        return new BrokerUrl(true, settings.bindOrLoopback().getHostAddress(), settings.tlsPortOrStandard());
    }
}
