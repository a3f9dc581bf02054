package example;

import dev.pith.codec.frame.Channel;
import dev.pith.codec.frame.EncoderOptions;
import dev.pith.codec.frame.FrameDecoder;
import dev.pith.codec.frame.FrameEncoder;
import dev.pith.codec.frame.FrameException;
import dev.pith.codec.frame.Rows;
import dev.pith.codec.frame.StreamSchema;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** Sends two readings through the codec, with nothing but its jar on the class path. */
public final class Main {
    public static void main(String[] arguments) throws FrameException {
        StreamSchema schema = new StreamSchema("air", TimeUnit.SECONDS, List.of(Channel.ofDouble("temperature", "C")));
        Rows sent = new Rows(schema, 2);
        sent.setDouble(sent.append(1_700_000_000), 0, 21.5);
        sent.setDouble(sent.append(1_700_000_010), 0, 21.56);

        FrameEncoder encoder = new FrameEncoder(schema, 1, EncoderOptions.defaults());
        byte[] frame = new byte[encoder.maxFrameLength(sent.size())];
        int length = encoder.seal(sent, frame, 0);

        Rows received = new Rows();
        new FrameDecoder(1).decode(frame, 0, length, received);
        System.out.println(received.getDouble(0, 0) + " " + received.getDouble(1, 0));
    }
}
