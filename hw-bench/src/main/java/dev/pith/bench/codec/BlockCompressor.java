package dev.pith.bench.codec;

import com.github.luben.zstd.ZstdCompressCtx;
import com.github.luben.zstd.ZstdDecompressCtx;
import java.io.IOException;
import java.util.zip.DataFormatException;
import java.util.zip.Deflater;
import java.util.zip.Inflater;
import net.jpountz.lz4.LZ4Compressor;
import net.jpountz.lz4.LZ4Factory;
import net.jpountz.lz4.LZ4SafeDecompressor;

/** A general compressor in native code, with its contexts reused, and no header or checksum that it can do without. */
interface BlockCompressor {
    /** Compresses the start of {@code in}, and returns the length written. */
    int compress(byte[] in, int length, byte[] out, int offset);

    void decompress(byte[] in, int offset, int length, byte[] out) throws IOException;

    default void close() {}

    final class Zstd implements BlockCompressor {
        private final ZstdCompressCtx compressor = new ZstdCompressCtx()
                .setLevel(3)
                .setMagicless(true)
                .setChecksum(false)
                .setContentSize(false);
        private final ZstdDecompressCtx decompressor = new ZstdDecompressCtx().setMagicless(true);

        @Override
        public int compress(byte[] in, int length, byte[] out, int offset) {
            return compressor.compressByteArray(out, offset, out.length - offset, in, 0, length);
        }

        @Override
        public void decompress(byte[] in, int offset, int length, byte[] out) {
            decompressor.decompressByteArray(out, 0, out.length, in, offset, length);
        }

        @Override
        public void close() {
            compressor.close();
            decompressor.close();
        }
    }

    final class Lz4 implements BlockCompressor {
        private final LZ4Compressor compressor = LZ4Factory.nativeInstance().fastCompressor();
        private final LZ4SafeDecompressor decompressor =
                LZ4Factory.nativeInstance().safeDecompressor();

        @Override
        public int compress(byte[] in, int length, byte[] out, int offset) {
            return compressor.compress(in, 0, length, out, offset);
        }

        @Override
        public void decompress(byte[] in, int offset, int length, byte[] out) {
            decompressor.decompress(in, offset, length, out, 0);
        }
    }

    final class Deflate implements BlockCompressor {
        private final Deflater deflater = new Deflater(6, true);
        private final Inflater inflater = new Inflater(true);

        @Override
        public int compress(byte[] in, int length, byte[] out, int offset) {
            deflater.reset();
            deflater.setInput(in, 0, length);
            deflater.finish();
            return deflater.deflate(out, offset, out.length - offset);
        }

        @Override
        public void decompress(byte[] in, int offset, int length, byte[] out) throws IOException {
            inflater.reset();
            inflater.setInput(in, offset, length);
            try {
                inflater.inflate(out);
            } catch (DataFormatException e) {
                throw new IOException(e);
            }
        }

        @Override
        public void close() {
            deflater.end();
            inflater.end();
        }
    }
}
