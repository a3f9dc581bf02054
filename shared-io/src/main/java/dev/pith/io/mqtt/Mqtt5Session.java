package dev.pith.io.mqtt;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.pith.io.mqtt.LinkFailure.Kind;
import dev.pith.io.settings.Secret;
import java.time.Duration;
import java.util.concurrent.ScheduledExecutorService;
import java.util.function.IntConsumer;
import org.eclipse.paho.mqttv5.client.IMqttToken;
import org.eclipse.paho.mqttv5.client.MqttActionListener;
import org.eclipse.paho.mqttv5.client.MqttAsyncClient;
import org.eclipse.paho.mqttv5.client.MqttCallback;
import org.eclipse.paho.mqttv5.client.MqttClientException;
import org.eclipse.paho.mqttv5.client.MqttConnectionOptions;
import org.eclipse.paho.mqttv5.client.MqttDisconnectResponse;
import org.eclipse.paho.mqttv5.client.MqttPingSender;
import org.eclipse.paho.mqttv5.client.internal.ClientComms;
import org.eclipse.paho.mqttv5.client.logging.LoggerFactory;
import org.eclipse.paho.mqttv5.client.persist.MemoryPersistence;
import org.eclipse.paho.mqttv5.common.MqttException;
import org.eclipse.paho.mqttv5.common.MqttMessage;
import org.eclipse.paho.mqttv5.common.packet.MqttProperties;

/** A session in MQTT 5, the only version in which a broker reports a refused message. */
final class Mqtt5Session implements MqttSession, MqttCallback {
    private static final Duration SESSION_EXPIRY = Duration.ofDays(1);

    static {
        LoggerFactory.setLogger(SilentPahoLog.class.getName());
    }

    private final MqttAsyncClient client;
    private final Events events;

    Mqtt5Session(String clientId, ScheduledExecutorService threads, Events events) throws LinkFailure {
        this.events = events;
        try {
            client = new MqttAsyncClient(PLACEHOLDER_URL, clientId, new MemoryPersistence(), new NoPings(), threads);
        } catch (MqttException e) {
            throw explain(e);
        }
        client.setManualAcks(true);
        client.setCallback(this);
    }

    @Override
    public void connect(Broker broker, Transport transport, boolean keepsSession) throws LinkFailure {
        MqttConnectionOptions options = new MqttConnectionOptions();
        options.setSocketFactory(transport.asFactory());
        options.setKeepAliveInterval((int) broker.keepAlive().toSeconds());
        if (keepsSession) {
            options.setCleanStart(false);
            options.setSessionExpiryInterval(SESSION_EXPIRY.toSeconds());
            options.setReceiveMaximum(Receipt.MAX_WINDOW);
        }
        options.setUserName(broker.username());
        Secret password = broker.password();
        if (password != null) {
            options.setPassword(password.reveal().getBytes(UTF_8));
        }
        try {
            client.connect(options).waitForCompletion(Transport.HANDSHAKE_TIMEOUT_MILLIS);
        } catch (MqttException e) {
            throw explain(e);
        }
    }

    @Override
    public int subscribe(String filter) throws LinkFailure {
        try {
            IMqttToken token = client.subscribe(filter, 1);
            token.waitForCompletion(Transport.HANDSHAKE_TIMEOUT_MILLIS);
            return reasonCodeOf(token);
        } catch (MqttException e) {
            throw explain(e);
        }
    }

    @Override
    public void renew(String filter) throws LinkFailure {
        try {
            client.subscribe(filter, 1);
        } catch (MqttException e) {
            throw explain(e);
        }
    }

    @Override
    public void publish(Publication publication, IntConsumer reasonCode) throws LinkFailure {
        try {
            client.publish(publication.topic(), toMessage(publication), null, new MqttActionListener() {
                @Override
                public void onSuccess(IMqttToken token) {
                    reasonCode.accept(reasonCodeOf(token));
                }

                @Override
                public void onFailure(IMqttToken token, Throwable failure) {
                    reasonCode.accept(LOST);
                }
            });
        } catch (MqttException e) {
            throw explain(e);
        }
    }

    @Override
    public void confirm(int messageId) throws LinkFailure {
        try {
            client.messageArrivedComplete(messageId, 1);
        } catch (MqttException e) {
            throw explain(e);
        }
    }

    @Override
    public void messageArrived(String topic, MqttMessage message) {
        events.arrived(
                new Publication(topic, message.getPayload(), message.getQos() > 0, message.isRetained()),
                message.getId());
    }

    @Override
    public void disconnected(MqttDisconnectResponse response) {
        MqttException failure = response.getException();
        events.lost(failure == null ? LinkFailure.refusal(response.getReturnCode()) : explain(failure));
    }

    @Override
    public void mqttErrorOccurred(MqttException failure) {
        events.lost(new LinkFailure(Kind.OTHER, "the broker broke the protocol (" + failure.getMessage() + ")."));
    }

    @Override
    public void deliveryComplete(IMqttToken token) {}

    @Override
    public void connectComplete(boolean reconnect, String serverUri) {}

    @Override
    public void authPacketArrived(int reasonCode, MqttProperties properties) {}

    /** Paho writes a topic alias into the properties, so shared ones would send messages to the wrong topic. */
    private static MqttMessage toMessage(Publication publication) {
        return new MqttMessage(
                publication.payload(), publication.confirmed() ? 1 : 0, publication.retained(), new MqttProperties());
    }

    private static int reasonCodeOf(IMqttToken token) {
        int[] codes = token.getReasonCodes();
        return codes == null || codes.length == 0 ? 0 : codes[0];
    }

    private static LinkFailure explain(MqttException e) {
        int code = e.getReasonCode();
        return code >= 0x80 && code <= 0xFF
                ? LinkFailure.refusal(code)
                : MqttSession.broken(e, code == MqttClientException.REASON_CODE_CLIENT_TIMEOUT);
    }

    /** {@link KeepAlive} decides when to ping. */
    private static final class NoPings implements MqttPingSender {
        @Override
        public void init(ClientComms comms) {}

        @Override
        public void start() {}

        @Override
        public void stop() {}

        @Override
        public void schedule(long delayMillis) {}
    }
}
