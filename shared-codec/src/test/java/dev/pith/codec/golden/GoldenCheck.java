package dev.pith.codec.golden;

import dev.pith.codec.frame.EncoderOptions;
import dev.pith.codec.frame.FrameDecoder;
import dev.pith.codec.frame.FrameEncoder;
import dev.pith.codec.frame.FrameException;
import dev.pith.codec.frame.Rows;
import dev.pith.codec.support.Recording;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;

/** Checks the golden frames with nothing but the JDK, so that it also runs on another processor's. */
public final class GoldenCheck {
    private GoldenCheck() {}

    public static void main(String[] arguments) throws FrameException, NoSuchAlgorithmException {
        List<String> faults = faults();
        faults.forEach(System.out::println);
        System.out.println(faults.size() + " faults in the golden frames on " + System.getProperty("os.arch"));
        System.exit(faults.isEmpty() ? 0 : 1);
    }

    static List<String> faults() throws FrameException, NoSuchAlgorithmException {
        List<String> faults = new ArrayList<>();
        for (String[] line : Golden.table("valid.tsv")) {
            List<byte[]> frames = Golden.frames(line[0]);
            if (!Golden.digest(Recording.decode(frames)).equals(line[2])) {
                faults.add(line[0] + " decodes to other rows");
            }
            String encoded = digestOfEncoding(frames, Integer.parseInt(line[1]));
            if (!encoded.equals(line[3])) {
                faults.add(line[0] + " encodes to " + encoded);
            }
        }
        for (String[] line : Golden.table("invalid.tsv")) {
            try {
                Recording.decode(List.of(HexFormat.of().parseHex(line[2])));
                faults.add("a frame is taken although " + line[1]);
            } catch (FrameException e) {
                if (!e.fault().name().equals(line[0])) {
                    faults.add("a frame is " + e.fault() + ", not " + line[0] + ", where " + line[1]);
                }
            }
        }
        return faults;
    }

    private static String digestOfEncoding(List<byte[]> frames, int segmentRows)
            throws FrameException, NoSuchAlgorithmException {
        MessageDigest digest = MessageDigest.getInstance("SHA-256");
        FrameDecoder decoder = new FrameDecoder(Recording.STREAM_ID);
        FrameEncoder encoder = null;
        Rows rows = new Rows();
        for (byte[] frame : frames) {
            decoder.decode(frame, 0, frame.length, rows);
            if (encoder == null) {
                EncoderOptions options = EncoderOptions.defaults().withCoder(decoder.coder());
                encoder = new FrameEncoder(rows.schema(), Recording.STREAM_ID, options.withSegmentRows(segmentRows));
            }
            byte[] out = new byte[encoder.maxFrameLength(rows.size())];
            digest.update(out, 0, encoder.seal(rows, out, 0));
        }
        return HexFormat.of().formatHex(digest.digest());
    }
}
