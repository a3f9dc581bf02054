package dev.pith.agent.status;

import dev.pith.io.cli.Cli;
import dev.pith.io.cli.UserException;
import java.io.Closeable;
import java.io.IOException;
import java.net.ConnectException;
import java.net.StandardProtocolFamily;
import java.net.UnixDomainSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeoutException;
import java.util.function.Function;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A Unix socket in the state folder, on which a running agent tells its status. A status file would have to be written
 * all day, to a card that wears out.
 */
public final class StatusSocket implements Closeable {
    /** The agent's answer to {@link Request#SEND} if all went well. Any other is the cause of a failure. */
    public static final String SENT = "The gateway has acknowledged every row that was waiting.";

    /** The status in either form, or a send. The client asks with the first letter of one. */
    public enum Request {
        TEXT,
        JSON,
        SEND
    }

    private interface AddressUse<T> {
        T apply(UnixDomainSocketAddress address) throws IOException;
    }

    private static final int MAX_ADDRESS_BYTES = 100;
    private static final Logger LOG = LoggerFactory.getLogger(StatusSocket.class);
    private static final String FILE = "agent.sock";

    /** How long an agent waits for a send before it answers that it has not ended. */
    static final Duration SEND_TIMEOUT = Duration.ofMinutes(1);

    private static final Duration TIMEOUT = Duration.ofSeconds(20);

    private final Path path;
    private final ServerSocketChannel server;

    private StatusSocket(Path path, ServerSocketChannel server) {
        this.path = path;
        this.server = server;
    }

    /** Starts answering. The caller holds the folder's lock, so a socket that is already there is a dead agent's. */
    static Closeable serve(Path state, Function<Request, CompletableFuture<String>> status) throws IOException {
        Path path = state.resolve(FILE);
        StatusSocket socket = new StatusSocket(path, ServerSocketChannel.open(StandardProtocolFamily.UNIX));
        try {
            Files.deleteIfExists(path);
            at(state, socket.server::bind);
        } catch (IOException e) {
            LOG.warn("'pith agent status' will not see this agent: cannot make {} ({}).", path, Cli.explain(e));
            return socket;
        }
        Thread thread = new Thread(() -> socket.answer(status), "status");
        thread.setDaemon(true);
        thread.start();
        return socket;
    }

    /** What the agent that runs on this state folder says, or nothing if none does. */
    public static Optional<String> ask(Path state, Request request) throws IOException, InterruptedException {
        Path path = state.resolve(FILE);
        if (Files.notExists(path)) {
            return Optional.empty();
        }
        if (!Files.isWritable(path)) {
            throw new UserException("This user may not ask the agent in " + state + ". Use sudo.");
        }
        try (SocketChannel agent = at(state, SocketChannel::open)) {
            agent.write(ByteBuffer.wrap(new byte[] {letter(request)}));
            return Optional.of(Deadline.within(
                    request == Request.SEND ? TIMEOUT.plus(SEND_TIMEOUT) : TIMEOUT,
                    () -> new String(Channels.newInputStream(agent).readAllBytes(), StandardCharsets.UTF_8)));
        } catch (ConnectException killed) {
            return Optional.empty();
        } catch (TimeoutException e) {
            throw new UserException("The agent in " + state + " runs but does not answer. Restart it.", e);
        }
    }

    /** Binds or connects to the socket. If its path is too long for an address, a passing link makes a short one. */
    private static <T> T at(Path state, AddressUse<T> use) throws IOException {
        Path path = state.resolve(FILE);
        if (path.toString().getBytes(StandardCharsets.UTF_8).length <= MAX_ADDRESS_BYTES) {
            return use.apply(UnixDomainSocketAddress.of(path));
        }
        Path link = Files.createTempDirectory("pith").resolve("state");
        try {
            Files.createSymbolicLink(link, state.toAbsolutePath());
            return use.apply(UnixDomainSocketAddress.of(link.resolve(FILE)));
        } finally {
            Files.deleteIfExists(link);
            Files.delete(link.getParent());
        }
    }

    private static byte letter(Request request) {
        return (byte) request.name().charAt(0);
    }

    private void answer(Function<Request, CompletableFuture<String>> status) {
        while (server.isOpen()) {
            try {
                SocketChannel client = server.accept();
                var unused = status.apply(requestOf(client)).thenAccept(answer -> reply(client, answer));
            } catch (IOException e) {
                LOG.debug("A request for the status broke off.", e);
            }
        }
    }

    private static Request requestOf(SocketChannel client) {
        ByteBuffer asked = ByteBuffer.allocate(1);
        try {
            client.read(asked);
        } catch (IOException e) {
            LOG.debug("A request for the status broke off.", e);
        }
        return Arrays.stream(Request.values())
                .filter(request -> letter(request) == asked.get(0))
                .findFirst()
                .orElse(Request.TEXT);
    }

    private static void reply(SocketChannel client, String answer) {
        try (client) {
            client.write(StandardCharsets.UTF_8.encode(answer));
        } catch (IOException e) {
            LOG.debug("Whoever asked has gone.", e);
        }
    }

    @Override
    public void close() throws IOException {
        server.close();
        try {
            Files.deleteIfExists(path);
        } catch (IOException e) {
            LOG.debug("The socket stays, as after a kill.", e);
        }
    }
}
