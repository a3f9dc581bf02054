package dev.pith.io.mqtt;

import dev.pith.io.settings.Secret;
import java.util.concurrent.ScheduledExecutorService;
import java.util.function.IntConsumer;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.eclipse.paho.client.mqttv3.IMqttActionListener;
import org.eclipse.paho.client.mqttv3.IMqttDeliveryToken;
import org.eclipse.paho.client.mqttv3.IMqttToken;
import org.eclipse.paho.client.mqttv3.MqttAsyncClient;
import org.eclipse.paho.client.mqttv3.MqttCallback;
import org.eclipse.paho.client.mqttv3.MqttConnectOptions;
import org.eclipse.paho.client.mqttv3.MqttException;
import org.eclipse.paho.client.mqttv3.MqttMessage;
import org.eclipse.paho.client.mqttv3.MqttPingSender;
import org.eclipse.paho.client.mqttv3.internal.ClientComms;
import org.eclipse.paho.client.mqttv3.persist.MemoryPersistence;

/** A session in MQTT 3.1.1, for brokers that offer nothing newer. */
final class Mqtt3Session implements MqttSession, MqttCallback {
    /** Paho prints stack traces for failures that it also reports to us. The field keeps the level from being lost. */
    private static final Logger PAHO_LOG = Logger.getLogger("org.eclipse.paho");

    static {
        PAHO_LOG.setLevel(Level.OFF);
    }

    private final MqttAsyncClient client;
    private final Events events;

    Mqtt3Session(String clientId, ScheduledExecutorService threads, Events events) throws LinkFailure {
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
        MqttConnectOptions options = new MqttConnectOptions();
        options.setMqttVersion(MqttConnectOptions.MQTT_VERSION_3_1_1);
        options.setSocketFactory(transport.asFactory());
        options.setKeepAliveInterval((int) broker.keepAlive().toSeconds());
        options.setMaxInflight(2 * MAX_WINDOW);
        options.setCleanSession(!keepsSession);
        options.setUserName(broker.username());
        Secret password = broker.password();
        if (password != null) {
            options.setPassword(password.reveal().toCharArray());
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
            return token.getGrantedQos()[0];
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
        IMqttActionListener listener = new IMqttActionListener() {
            @Override
            public void onSuccess(IMqttToken token) {
                reasonCode.accept(0);
            }

            @Override
            public void onFailure(IMqttToken token, Throwable failure) {
                reasonCode.accept(LOST);
            }
        };
        try {
            int qos = publication.confirmed() ? 1 : 0;
            client.publish(publication.topic(), publication.payload(), qos, publication.retained(), null, listener);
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
    public void connectionLost(Throwable failure) {
        events.lost(failure instanceof MqttException known ? explain(known) : MqttSession.broken(failure, false));
    }

    @Override
    public void deliveryComplete(IMqttDeliveryToken token) {}

    private static LinkFailure explain(MqttException e) {
        int code = e.getReasonCode();
        return code >= 1 && code <= 5
                ? LinkFailure.refusal(code)
                : MqttSession.broken(e, code == MqttException.REASON_CODE_CLIENT_TIMEOUT);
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
