package dev.pith.bench.link;

import dev.pith.io.mqtt.Broker;
import java.io.IOException;

/** One way to get a device's rows to a broker. */
interface Sender {
    String DEVICE = "greenhouse-1";

    HurriedLink connect(Broker broker) throws InterruptedException;

    /** Sends what so many simulated seconds bring. */
    void send(HurriedLink link, int seconds) throws IOException, InterruptedException;
}
