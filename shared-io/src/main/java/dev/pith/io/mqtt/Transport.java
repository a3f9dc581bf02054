package dev.pith.io.mqtt;

import dev.pith.io.mqtt.LinkFailure.Kind;
import dev.pith.io.tls.TlsFailures;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.io.OutputStream;
import java.net.ConnectException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.NoRouteToHostException;
import java.net.Socket;
import java.net.SocketAddress;
import java.net.SocketTimeoutException;
import java.net.UnknownHostException;
import java.util.concurrent.CountDownLatch;
import javax.net.SocketFactory;

/**
 * The socket under one Paho client. We connect it and shake hands ourselves, and Paho gets it ready for use. So TLS and
 * WebSockets are set up in one place for both versions of MQTT, and closing this ends the client from whatever state it
 * is in.
 */
final class Transport extends Socket {
    static final int HANDSHAKE_TIMEOUT_MILLIS = 60_000;
    private static final int CONNECT_TIMEOUT_MILLIS = 20_000;

    private final CountDownLatch firstWrite = new CountDownLatch(1);
    private final TrafficCounter traffic;
    private volatile Socket tcp = new Socket();
    private volatile PacketInput input = new PacketInput(InputStream.nullInputStream(), 0);
    private volatile PacketOutput output = new PacketOutput(OutputStream.nullOutputStream(), () -> {});
    private volatile boolean closed;

    Transport(TrafficCounter traffic) {
        this.traffic = traffic;
    }

    /** Connects. Another thread may end the attempt by {@link #close}. */
    void open(BrokerUrl url, TlsClient tls) throws LinkFailure {
        try {
            connectToAnyAddress(url);
        } catch (UnknownHostException e) {
            throw new LinkFailure(
                    Kind.UNREACHABLE, "the name " + url.host() + " is unknown. Check it, and the network.");
        } catch (IOException e) {
            throw new LinkFailure(
                    Kind.UNREACHABLE,
                    isRefusal(e)
                            ? "nothing listens there. Check that the gateway or broker runs, and on that address."
                            : "there is no way to it (" + e.getMessage() + "). Check the network and any firewall.");
        }
        try {
            tcp.setTcpNoDelay(true);
            tcp.setSoTimeout(HANDSHAKE_TIMEOUT_MILLIS);
            Socket stream = url.tls() ? tls.handshake(tcp) : tcp;
            InputStream in = stream.getInputStream();
            OutputStream out = stream.getOutputStream();
            if (url.webSocketPath() != null) {
                WebSocket webSocket = WebSocket.open(url, in, out);
                in = webSocket.input();
                out = webSocket.output();
            }
            tcp.setSoTimeout(0);
            input = new PacketInput(in, MqttSession.MAX_PACKET_BYTES);
            output = new PacketOutput(out, firstWrite::countDown);
        } catch (LinkFailure e) {
            throw e;
        } catch (IOException e) {
            throw new LinkFailure(Kind.NO_HANDSHAKE, TlsFailures.explain(e, url.host()));
        }
    }

    /** Whether TCP has sent something again more than once, and still has no answer. One loss is nothing unusual. */
    boolean isStuck() {
        return TcpTable.SYSTEM.timeouts(tcp.getLocalPort(), tcp.getPort()) > 1;
    }

    PacketInput input() {
        return input;
    }

    private void connectToAnyAddress(BrokerUrl url) throws IOException {
        IOException failure = new IOException("the link is closed");
        for (InetAddress address : InetAddress.getAllByName(url.host())) {
            tcp = traffic.newSocket(url.tls());
            if (closed) {
                break;
            }
            try {
                tcp.connect(new InetSocketAddress(address, url.port()), CONNECT_TIMEOUT_MILLIS);
                // However it ends, it will be closed.
                traffic.addPackets(TrafficCounter.PACKETS_TO_CONNECT + TrafficCounter.PACKETS_TO_CLOSE);
                return;
            } catch (IOException e) {
                tcp.close();
                failure = e;
                if (isRefusal(e) || e instanceof NoRouteToHostException) {
                    traffic.addPackets(TrafficCounter.PACKETS_IF_REFUSED);
                } else if (e instanceof SocketTimeoutException) {
                    traffic.addPackets(TrafficCounter.PACKETS_IF_UNANSWERED);
                }
            }
        }
        throw failure;
    }

    private static boolean isRefusal(IOException e) {
        return e instanceof ConnectException && String.valueOf(e.getMessage()).contains("refused");
    }

    /**
     * Reads wait until CONNECT is being written. If one failed sooner, Paho's starting thread would wait for ever for
     * a reader that has already ended (paho.mqtt.java 850).
     */
    @Override
    public InputStream getInputStream() {
        return new FilterInputStream(input) {
            @Override
            public int available() throws IOException {
                // Paho asks this before each packet.
                try {
                    firstWrite.await();
                    return 0;
                } catch (InterruptedException e) {
                    throw new InterruptedIOException();
                }
            }
        };
    }

    @Override
    public PacketOutput getOutputStream() {
        return output;
    }

    /** Closes TCP and not the TLS above it, whose close_notify would block on a dead link. */
    @Override
    public synchronized void close() {
        closed = true;
        try {
            tcp.close();
        } catch (IOException e) {
            // The descriptor is released all the same.
        }
    }

    @Override
    public void connect(SocketAddress endpoint, int timeoutMillis) {}

    /** Paho would wake each second to see whether it should stop. Closing the socket tells it at once. */
    @Override
    public void setSoTimeout(int timeoutMillis) {}

    @Override
    public void shutdownInput() {}

    /** The form in which Paho accepts a socket. */
    SocketFactory asFactory() {
        return new SocketFactory() {
            @Override
            public Socket createSocket() {
                return Transport.this;
            }

            @Override
            public Socket createSocket(String host, int port) {
                return Transport.this;
            }

            @Override
            public Socket createSocket(InetAddress host, int port) {
                return Transport.this;
            }

            @Override
            public Socket createSocket(String host, int port, InetAddress localHost, int localPort) {
                return Transport.this;
            }

            @Override
            public Socket createSocket(InetAddress host, int port, InetAddress localHost, int localPort) {
                return Transport.this;
            }
        };
    }
}
