package dev.pith.codec.frame;

import dev.pith.codec.bits.Snapshot;
import dev.pith.codec.body.BodyCoder;
import java.util.Arrays;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** What an encoder or decoder has learnt: a {@link BodyCoder} that is ready to code, or else the snapshot of one. */
final class PooledModel<T extends BodyCoder> {
    /** When it was last asked for, by its pool's count. */
    long lastUse;

    private final @Nullable ModelPool pool;
    private final Coder coder;
    private final boolean[] isDouble;
    private final int maxRows;
    private final Supplier<T> factory;
    private @Nullable T body;
    private byte[] packed = {};

    /** The factory makes a body from the three values before it. A decoder's has no limit of rows, which is 0 here. */
    PooledModel(@Nullable ModelPool pool, Coder coder, boolean[] isDouble, int maxRows, Supplier<T> factory) {
        this.pool = pool;
        this.coder = coder;
        this.isDouble = isDouble;
        this.maxRows = maxRows;
        this.factory = factory;
        // One that would displace another waits for its first use, when it may take over that one's body.
        if (pool == null || pool.admitIfRoom(this)) {
            body = factory.get();
        }
    }

    /** The body, which is good until another model of the pool is asked for its own. */
    @SuppressWarnings("unchecked") // The pool hands on only the body of a model that is alike.
    T body() {
        if (pool != null && body == null) {
            BodyCoder spare = pool.admit(this);
            body = spare == null ? factory.get() : (T) spare;
            if (spare != null || packed.length > 0) {
                byte[] saved = packed.length > 0 ? packed : blankIn(pool).packed;
                pool.snapshot.startRestoring(saved);
                body.transfer(pool.snapshot);
            }
        } else if (pool != null) {
            pool.noteUse(this);
        }
        return Objects.requireNonNull(body);
    }

    /** Saves the body's state, and gives the body up. */
    BodyCoder pack(Snapshot snapshot) {
        T spare = Objects.requireNonNull(body);
        snapshot.startSaving();
        spare.transfer(snapshot);
        packed = snapshot.finishSaving(packed);
        body = null;
        return spare;
    }

    private PooledModel<?> blankIn(ModelPool shared) {
        PooledModel<?> blank = shared.blank;
        if (blank == null || !blank.isLike(this)) {
            blank = new PooledModel<>(null, coder, isDouble, maxRows, factory);
            blank.pack(shared.snapshot);
            shared.blank = blank;
        }
        return blank;
    }

    int packedBytes() {
        return packed.length;
    }

    int columns() {
        return isDouble.length + 1;
    }

    boolean isLike(PooledModel<?> other) {
        return coder == other.coder && maxRows == other.maxRows && Arrays.equals(isDouble, other.isDouble);
    }
}
