package dev.pith.agent.sensor.modbus;

import dev.pith.agent.sensor.Readings;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** Points that one request reads. No block spans a gap, since many devices refuse addresses that they do not have. */
final class Block {
    /** The protocol allows 125 registers, but some meters take fewer. */
    private static final int MAX_SLOTS = 64;

    private final List<Point> points;
    private final int[] channelIndices;
    private final int[] slots;

    private Block(List<Point> points, int end, List<Point> all) {
        this.points = points;
        this.channelIndices = points.stream().mapToInt(all::indexOf).toArray();
        this.slots = new int[end - points.get(0).address()];
    }

    /** The fewest requests that read all points. A point's channel is its place in the list. */
    static List<Block> covering(List<Point> points) {
        List<Point> sorted = points.stream()
                .sorted(Comparator.comparing(Point::area).thenComparingInt(Point::address))
                .toList();
        List<Block> blocks = new ArrayList<>();
        int next = 0;
        while (next < sorted.size()) {
            int from = next;
            Point first = sorted.get(from);
            int end = first.end();
            while (next < sorted.size()
                    && sorted.get(next).area() == first.area()
                    && sorted.get(next).address() <= end
                    && sorted.get(next).end() - first.address() <= MAX_SLOTS) {
                end = Math.max(end, sorted.get(next++).end());
            }
            blocks.add(new Block(sorted.subList(from, next), end, points));
        }
        return blocks;
    }

    /** Reads the points into the row. If the device refuses the request, they stay missing. */
    void read(Line line, int unitId, Readings out) throws IOException {
        Point first = points.get(0);
        try {
            line.read(unitId, first.area(), first.address(), slots);
        } catch (Line.RefusedException e) {
            out.fault("The device refused to give " + first.channel().name() + " at address " + first.address() + " ("
                    + e.getMessage() + "). Check its table, and count addresses from 0: 40001 is holding register 0.");
            return;
        }
        for (int i = 0; i < points.size(); i++) {
            points.get(i).decode(slots, points.get(i).address() - first.address(), out, channelIndices[i]);
        }
    }
}
