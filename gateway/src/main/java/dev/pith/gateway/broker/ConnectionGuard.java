package dev.pith.gateway.broker;

import io.netty.channel.ChannelPipeline;
import io.netty.handler.codec.http.websocketx.WebSocketFrameDecoder;
import io.netty.handler.codec.mqtt.MqttDecoder;
import org.apache.activemq.artemis.core.remoting.impl.netty.NettyConnection;
import org.apache.activemq.artemis.core.server.plugin.ActiveMQServerConnectionPlugin;
import org.apache.activemq.artemis.spi.core.protocol.RemotingConnection;

/** Puts the limits on each new connection for which Artemis has no setting, before its first packet is read. */
final class ConnectionGuard implements ActiveMQServerConnectionPlugin {
    /** Twice the longest message that an agent sends. */
    static final int MAX_PACKET_BYTES = 256 << 10;

    private final Doorkeeper doorkeeper;

    ConnectionGuard(Doorkeeper doorkeeper) {
        this.doorkeeper = doorkeeper;
    }

    @Override
    public void afterCreateConnection(RemotingConnection connection) {
        if (connection.getTransportConnection() instanceof NettyConnection netty) {
            ChannelPipeline pipeline = netty.getChannel().pipeline();
            netty.getChannel().closeFuture().addListener(closed -> doorkeeper.forget(connection));
            if (pipeline.get(WebSocketFrameDecoder.class) == null) {
                // Whatever maximumPacketSize says, Artemis gathers up to 256 MB before it looks, and before any login.
                pipeline.replace(MqttDecoder.class, "mqtt", new MqttDecoder(MAX_PACKET_BYTES));
            } else {
                // Every port speaks WebSocket too, by which any page in a browser could reach the one on loopback.
                pipeline.remove(MqttDecoder.class);
                netty.getChannel().close();
            }
        }
    }
}
