package dev.pith.codec.frame;

import dev.pith.codec.bits.Snapshot;
import dev.pith.codec.body.BodyCoder;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Lets many encoders or decoders take turns in the memory of a few. A model that is ready to code takes up to 16 KiB a
 * channel, most of it for cases that its stream never meets. A pool keeps the latest ones ready, and packs the others
 * down to the parts that they have used. Frames are the same with a pool as without.
 *
 * <p>While all its models fit, nothing is packed or allocated. A pool and all its coders serve one thread at a time.
 */
public final class ModelPool {
    private static final int MAX_SCHEMAS = 64;

    final Snapshot snapshot = new Snapshot();

    /** A packed model that has learnt nothing, from which new ones that are alike start. */
    @Nullable
    PooledModel<?> blank;

    private final int maxColumns;

    /** The models that are ready. Being listed here does not keep one alive whose coder has been dropped. */
    private final List<WeakReference<PooledModel<?>>> ready = new ArrayList<>();

    private final Map<StreamSchema, StreamSchema> schemas = new LinkedHashMap<>(16, 0.75f, true);
    private long uses;

    /** Keeps models ready for so many channels, a stream's times counting as one. The one in use may have more. */
    public ModelPool(int readyChannels) {
        if (readyChannels < 0) {
            throw new IllegalArgumentException("A pool cannot hold " + readyChannels + " channels. Choose 0 or more.");
        }
        maxColumns = readyChannels;
    }

    void noteUse(PooledModel<?> model) {
        model.lastUse = ++uses;
    }

    boolean admitIfRoom(PooledModel<?> model) {
        int columns = model.columns();
        for (WeakReference<PooledModel<?>> reference : ready) {
            PooledModel<?> other = reference.get();
            columns += other == null ? 0 : other.columns();
        }
        if (columns <= maxColumns) {
            admit(model);
        }
        return columns <= maxColumns;
    }

    /** Packs others until a model has room, and returns a body that it can take over if that has freed one. */
    @Nullable
    BodyCoder admit(PooledModel<?> model) {
        BodyCoder spare = null;
        for (int victim = victimFor(model); victim >= 0; victim = victimFor(model)) {
            PooledModel<?> packed = ready.remove(victim).get();
            if (packed != null) {
                BodyCoder freed = packed.pack(snapshot);
                spare = packed.isLike(model) ? freed : spare;
            }
        }
        ready.add(new WeakReference<>(model));
        noteUse(model);
        return spare;
    }

    /** One instance for equal schemas, since a fleet has many streams and few kinds of them. */
    StreamSchema intern(StreamSchema schema) {
        StreamSchema known = schemas.computeIfAbsent(schema, same -> same);
        if (schemas.size() > MAX_SCHEMAS) {
            schemas.remove(schemas.keySet().iterator().next());
        }
        return known;
    }

    /** The place of the model to remove next, or -1. One that is alike counts as older, since its body can be reused. */
    private int victimFor(PooledModel<?> wanted) {
        int columns = wanted.columns();
        int victim = -1;
        long greatestAge = -1;
        for (int i = 0; i < ready.size(); i++) {
            PooledModel<?> model = ready.get(i).get();
            if (model == null) {
                return i;
            }
            columns += model.columns();
            long age = (uses + 1 - model.lastUse) * (model.isLike(wanted) ? 4 : 1);
            if (age > greatestAge) {
                greatestAge = age;
                victim = i;
            }
        }
        return columns > maxColumns ? victim : -1;
    }
}
