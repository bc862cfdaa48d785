package dev.tendril.storage;

import com.google.common.io.MoreFiles;
import com.google.common.io.RecursiveDeleteOption;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.rocksdb.NativeLibraryLoader;
import org.rocksdb.RocksDB;
import org.slf4j.LoggerFactory;

/** Loads RocksDB's native code without leaving a copy behind when the process is killed. */
final class NativeLibrary {
  private static boolean loaded;

  private NativeLibrary() {}

  static synchronized void load() throws IOException {
    if (loaded) {
      return;
    }
    String parent = System.getenv("ROCKSDB_SHAREDLIB_DIR");
    Path scratch =
        Files.createTempDirectory(
            Path.of(parent == null ? System.getProperty("java.io.tmpdir") : parent), "tendril");
    try {
      NativeLibraryLoader.getInstance().loadLibrary(scratch.toString());
      RocksDB.loadLibrary();
      loaded = true;
    } catch (UnsatisfiedLinkError e) {
      throw new IOException(
          "RocksDB's native library would not load ("
              + e.getMessage()
              + "); set ROCKSDB_SHAREDLIB_DIR to a folder that allows executables",
          e);
    } finally {
      delete(scratch);
    }
  }

  private static void delete(Path scratch) {
    try {
      MoreFiles.deleteRecursively(scratch, RecursiveDeleteOption.ALLOW_INSECURE);
    } catch (IOException e) {
      // Windows keeps a loaded library's file locked.
      LoggerFactory.getLogger(NativeLibrary.class).debug("Could not delete {}", scratch, e);
    }
  }
}
