package org.rtstream.feed;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.Random;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.rtstream.settings.InputException;

/** Parquet files, which pyarrow wrote, and zip archives. */
class ContainersTest {
  private static final String CASES = "date,cases\n2021-03-01,7\n";

  /** They differ in the types of their dates and numbers too, and each has a column of lists. */
  @ParameterizedTest
  @ValueSource(strings = {"snappy", "zstd", "gzip"})
  void parquet_givesItsValuesAndSkipsItsNulls(String codec) throws IOException {
    Read read = Read.of(parquet(codec), "feed");
    assertThat(read.values("cases")).containsExactly(7.0, 1234.0, 5.0);
    assertThat(read.cells()).hasSize(6).containsEntry("Zürich 2024-03-03 deaths", 2.0);
  }

  @Test
  void parquet_thatIsDamaged_isRefusedOrRead_butNeverCrashes() throws IOException {
    byte[] whole = parquet("snappy");
    assertThatThrownBy(() -> Read.of(Arrays.copyOf(whole, whole.length - 9), "feed"))
        .hasMessageContaining("Parquet, but cut short");
    Random random = new Random(1);
    for (int trial = 0; trial < 200; trial++) {
      byte[] bytes = whole.clone();
      bytes[random.nextInt(bytes.length)] = (byte) random.nextInt();
      Throwable thrown = catchThrowable(() -> Read.of(bytes, "feed"));
      assertThat(thrown == null || thrown instanceof InputException).as("%s", thrown).isTrue();
    }
  }

  @Test
  void zip_mergesItsFeedsAndNamesWhatItCannotRead() throws IOException {
    Read read =
        Read.of(
            zip(
                "a/cases.csv",
                CASES,
                "deaths.csv",
                "date,value\n2021-03-01,2",
                "README.md",
                "words",
                "notes.txt",
                "a,b\nc,d"),
            "feed.zip");
    assertThat(read.cells()).containsOnlyKeys("all 2021-03-01 cases", "all 2021-03-01 deaths");
    assertThat(read.warnings()).contains("notes.txt was not read").doesNotContain("README");
  }

  @Test
  void zip_whoseFilesDisagree_asksForOne() throws IOException {
    byte[] bytes = zip("a.csv", CASES, "b.csv", CASES.replace('7', '8'));
    assertThatThrownBy(() -> Read.of(bytes, "feed")).hasMessageContaining("--sheet b.csv");
    assertThat(Read.of(bytes, "feed", "sheet=b.csv").values("cases")).containsExactly(8.0);
    assertThatThrownBy(() -> Read.of(Arrays.copyOf(bytes, 90), "feed"))
        .hasMessageContaining("cut short");
  }

  @Test
  void zip_keepsToTheLimitOverAllItsFiles() throws IOException {
    String padded = CASES + "\n".repeat(3000);
    byte[] bytes = zip("a.csv", padded, "b.csv", padded);
    assertThatThrownBy(
            () ->
                FeedReader.read(
                    new ByteArrayInputStream(bytes),
                    "feed",
                    FeedOptions.defaults().withMaxBytes(5000),
                    one -> {}))
        .hasMessageContaining("larger than 5000 bytes");
  }

  private static byte[] parquet(String codec) throws IOException {
    try (InputStream in = ContainersTest.class.getResourceAsStream(codec + ".parquet")) {
      return in.readAllBytes();
    }
  }

  private static byte[] zip(String... namesAndTexts) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
      for (int i = 0; i < namesAndTexts.length; i += 2) {
        zip.putNextEntry(new ZipEntry(namesAndTexts[i]));
        zip.write(namesAndTexts[i + 1].getBytes(UTF_8));
      }
    }
    return bytes.toByteArray();
  }
}
