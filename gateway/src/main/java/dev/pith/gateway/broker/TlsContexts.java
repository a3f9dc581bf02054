package dev.pith.gateway.broker;

import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import javax.net.ssl.SSLContext;
import org.apache.activemq.artemis.core.remoting.impl.netty.TransportConstants;
import org.apache.activemq.artemis.spi.core.remoting.ssl.SSLContextConfig;
import org.apache.activemq.artemis.spi.core.remoting.ssl.SSLContextFactory;

/**
 * Hands Artemis our TLS contexts, in place of the key store files that it would read. It finds this class as a service,
 * and asks at each connection, so a new certificate takes effect at once.
 */
public final class TlsContexts implements SSLContextFactory {
    /** By the name that a listener gives as its {@code sslContext}. */
    static final Map<String, SSLContext> NAMED = new ConcurrentHashMap<>();

    @Override
    public SSLContext getSSLContext(SSLContextConfig unused, Map<String, Object> listener) {
        return Objects.requireNonNull(NAMED.get(String.valueOf(listener.get(TransportConstants.SSL_CONTEXT_PROP_NAME))));
    }

    @Override
    public int getPriority() {
        return Integer.MAX_VALUE / 2;
    }
}
