package dev.pith.gateway.cli.run;

import dev.pith.gateway.ingest.Incoming;
import dev.pith.gateway.ingest.Reply;
import dev.pith.io.mqtt.Broker;
import dev.pith.io.mqtt.Link;
import dev.pith.io.mqtt.LinkOptions;
import dev.pith.io.mqtt.MqttLink;
import dev.pith.io.mqtt.Publication;
import dev.pith.io.mqtt.Topics;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Consumer;

/** The gateway's connection to the broker, in terms of devices and not of topics. */
final class DeviceLink implements Link.Listener, AutoCloseable {
    private final Topics topics;
    private final MqttLink link;
    private final LongAdder misnamed = new LongAdder();
    private volatile Consumer<Incoming> receiver = message -> {};
    private volatile boolean connected;

    DeviceLink(Broker broker, Topics topics, String... filters) {
        this.topics = topics;
        this.link = new MqttLink(
                broker, LinkOptions.named("pith-gateway").subscribing(filters).watched(), this);
    }

    void start(Consumer<Incoming> messages) {
        receiver = messages;
        link.start();
    }

    /** At QoS 0: a device that misses an ack asks again, which is cheaper than confirming every one. */
    void send(Reply reply) {
        link.publish(Publication.atMostOnce(topics.ack(reply.sender()), reply.payload()));
    }

    boolean isConnected() {
        return connected;
    }

    /** The messages whose topic held no valid device name. */
    long misnamed() {
        return misnamed.sum();
    }

    @Override
    public void connected() {
        connected = true;
    }

    @Override
    public void disconnected(String reason) {
        connected = false;
    }

    @Override
    public void received(Publication publication) {
        topics.deviceOf(publication.topic())
                .ifPresentOrElse(
                        device -> receiver.accept(new Incoming(device, publication.payload())), misnamed::increment);
    }

    @Override
    public void close() {
        connected = false;
        link.close();
    }
}
