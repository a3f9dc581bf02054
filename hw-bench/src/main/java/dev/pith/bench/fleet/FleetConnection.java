package dev.pith.bench.fleet;

import dev.pith.io.mqtt.Broker;
import dev.pith.io.mqtt.Publication;
import dev.pith.io.settings.Secret;
import io.netty.bootstrap.Bootstrap;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.socket.nio.NioSocketChannel;
import io.netty.handler.codec.mqtt.MqttConnAckMessage;
import io.netty.handler.codec.mqtt.MqttConnectReturnCode;
import io.netty.handler.codec.mqtt.MqttDecoder;
import io.netty.handler.codec.mqtt.MqttEncoder;
import io.netty.handler.codec.mqtt.MqttMessage;
import io.netty.handler.codec.mqtt.MqttMessageBuilders;
import io.netty.handler.codec.mqtt.MqttPublishMessage;
import io.netty.handler.codec.mqtt.MqttQoS;
import io.netty.handler.codec.mqtt.MqttSubAckMessage;
import io.netty.handler.codec.mqtt.MqttVersion;
import io.netty.handler.ssl.SslHandler;
import java.nio.charset.StandardCharsets;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.TimeUnit;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLEngine;
import org.jspecify.annotations.Nullable;

/**
 * An MQTT 5 connection with no thread of its own, so that there can be thousands. The agent's link needs several. It
 * does not come back once it is lost, since that spoils a measurement.
 */
@SuppressWarnings("FutureReturnValueIgnored") // Each call in Netty returns one, and its failures close the channel.
final class FleetConnection extends SimpleChannelInboundHandler<MqttMessage> {
    private static final int FILTERS_AT_ONCE = 100;
    private static final int MAX_PACKET_ID = 65_535;

    /** Called on the event loop. */
    interface Listener {
        /** Every subscription is in place. */
        void connected();

        void received(Publication publication);

        void lost(String reason);
    }

    private final Broker broker;
    private final String name;
    private final Iterator<String> filters;
    private final Listener listener;
    private @Nullable Channel channel;
    private int packetId;

    FleetConnection(Broker broker, String name, List<String> filters, Listener listener) {
        this.broker = broker;
        this.name = name;
        this.filters = filters.iterator();
        this.listener = listener;
    }

    /** Returns at once. The connection ends with the group. */
    void open(EventLoopGroup group, SSLContext tls) {
        ChannelFuture opening = new Bootstrap()
                .group(group)
                .channel(NioSocketChannel.class)
                .handler(new ChannelInitializer<>() {
                    @Override
                    protected void initChannel(Channel fresh) {
                        if (broker.url().tls()) {
                            // An engine that knows no host resumes no session, as a device cannot resume another's.
                            SSLEngine engine = tls.createSSLEngine();
                            engine.setUseClientMode(true);
                            fresh.pipeline().addLast(new SslHandler(engine));
                        }
                        fresh.pipeline().addLast(MqttEncoder.INSTANCE, new MqttDecoder(), FleetConnection.this);
                    }
                })
                .connect(broker.url().host(), broker.url().port());
        channel = opening.channel();
        opening.addListener(done -> {
            if (!done.isSuccess()) {
                listener.lost(String.valueOf(done.cause().getMessage()));
            }
        });
    }

    /** For one thread, once it is connected. */
    void publish(Publication publication) {
        packetId = packetId % MAX_PACKET_ID + 1;
        if (channel != null) {
            channel.writeAndFlush(MqttMessageBuilders.publish()
                    .topicName(publication.topic())
                    .qos(publication.confirmed() ? MqttQoS.AT_LEAST_ONCE : MqttQoS.AT_MOST_ONCE)
                    .messageId(packetId)
                    .payload(Unpooled.wrappedBuffer(publication.payload()))
                    .build());
        }
    }

    @Override
    public void channelActive(ChannelHandlerContext context) {
        long keepAlive = broker.keepAlive().toSeconds();
        Secret password = broker.password();
        context.writeAndFlush(MqttMessageBuilders.connect()
                .protocolVersion(MqttVersion.MQTT_5)
                .clientId(name)
                .cleanSession(true)
                .keepAlive((int) keepAlive)
                .username(broker.username())
                .password(password == null ? null : password.reveal().getBytes(StandardCharsets.UTF_8))
                .build());
        context.executor()
                .scheduleAtFixedRate(
                        () -> context.writeAndFlush(MqttMessage.PINGREQ), keepAlive, keepAlive, TimeUnit.SECONDS);
    }

    @Override
    protected void channelRead0(ChannelHandlerContext context, MqttMessage packet) {
        if (packet instanceof MqttPublishMessage message) {
            listener.received(Publication.atMostOnce(
                    message.variableHeader().topicName(), ByteBufUtil.getBytes(message.payload())));
        } else if (packet instanceof MqttConnAckMessage answer
                && answer.variableHeader().connectReturnCode() != MqttConnectReturnCode.CONNECTION_ACCEPTED) {
            listener.lost(answer.variableHeader().connectReturnCode().toString());
        } else if (packet instanceof MqttConnAckMessage || packet instanceof MqttSubAckMessage) {
            subscribeOn(context);
        }
    }

    @Override
    public void channelInactive(ChannelHandlerContext context) {
        listener.lost("the broker closed it");
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
        listener.lost(String.valueOf(cause.getMessage()));
    }

    private void subscribeOn(ChannelHandlerContext context) {
        if (!filters.hasNext()) {
            listener.connected();
            return;
        }
        MqttMessageBuilders.SubscribeBuilder request =
                MqttMessageBuilders.subscribe().messageId(1);
        for (int i = 0; i < FILTERS_AT_ONCE && filters.hasNext(); i++) {
            request.addSubscription(MqttQoS.AT_LEAST_ONCE, filters.next());
        }
        context.writeAndFlush(request.build());
    }
}
