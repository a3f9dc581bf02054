package dev.pith.gateway.broker;

import java.security.SecureRandom;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import javax.net.ssl.KeyManager;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLContextSpi;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLServerSocketFactory;
import javax.net.ssl.SSLSessionContext;
import javax.net.ssl.SSLSocketFactory;
import javax.net.ssl.TrustManager;
import org.apache.activemq.artemis.core.remoting.impl.netty.TransportConstants;
import org.apache.activemq.artemis.spi.core.remoting.ssl.SSLContextConfig;
import org.apache.activemq.artemis.spi.core.remoting.ssl.SSLContextFactory;

/** Hands Artemis our TLS contexts, in place of the key store files that it would read. It finds this as a service. */
public final class TlsContexts implements SSLContextFactory {
    /** By the name that a listener gives as its {@code sslContext}. A replacement serves the next connection. */
    static final Map<String, SSLContext> NAMED = new ConcurrentHashMap<>();

    @Override
    public SSLContext getSSLContext(SSLContextConfig unused, Map<String, Object> listener) {
        Latest latest = new Latest(String.valueOf(listener.get(TransportConstants.SSL_CONTEXT_PROP_NAME)));
        return new SSLContext(latest, latest.context().getProvider(), "TLS") {};
    }

    @Override
    public int getPriority() {
        return Integer.MAX_VALUE / 2;
    }

    /** A listener keeps the context that it was first given, so that one stands for whichever now has the name. */
    private static final class Latest extends SSLContextSpi {
        private final String name;

        Latest(String name) {
            this.name = name;
        }

        SSLContext context() {
            return Objects.requireNonNull(NAMED.get(name));
        }

        @Override
        protected void engineInit(KeyManager[] keys, TrustManager[] trust, SecureRandom random) {}

        @Override
        protected SSLEngine engineCreateSSLEngine() {
            return context().createSSLEngine();
        }

        @Override
        protected SSLEngine engineCreateSSLEngine(String host, int port) {
            return context().createSSLEngine(host, port);
        }

        @Override
        protected SSLSocketFactory engineGetSocketFactory() {
            return context().getSocketFactory();
        }

        @Override
        protected SSLServerSocketFactory engineGetServerSocketFactory() {
            return context().getServerSocketFactory();
        }

        @Override
        protected SSLSessionContext engineGetServerSessionContext() {
            return context().getServerSessionContext();
        }

        @Override
        protected SSLSessionContext engineGetClientSessionContext() {
            return context().getClientSessionContext();
        }
    }
}
