package dev.pith.codec.column;

import org.jspecify.annotations.Nullable;

/** The times and the columns of a frame. The arrays may be longer than the rows and channels in use. */
public final class ColumnTable {
    public long[] times = {};
    public Column[] columns = {};
    public int size;

    // The two coders' working memory for decoding. It is kept here so that the decoders that fill one table share it.
    public @Nullable Object arithmeticWorkspace;
    public @Nullable Object huffmanWorkspace;
}
