using System.IO.Compression;
using System.Text;
using Parquet;
using Parquet.Schema;

namespace ScenarioPrism.Testing;

/// <summary>Saves a small CSV text, with no quotes in it, in the other formats of logs.</summary>
public static class Packing
{
    public static byte[] Gzip(string text) => Gzip(Encoding.UTF8.GetBytes(text));

    public static byte[] Gzip(byte[] bytes)
    {
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Optimal))
        {
            gzip.Write(bytes);
        }

        return packed.ToArray();
    }

    /// <summary>The cells must be numbers.</summary>
    public static string JsonLines(string csv) => Rows(csv) is [var names, .. var rows]
        ? string.Concat(rows.Select(row => $"{{{string.Join(", ", names.Zip(row, (name, cell) => $"\"{name}\": {cell}"))}}}\n"))
        : "";

    /// <summary>A column is of longs, doubles, truths or strings, as its cells allow. An empty cell is null.</summary>
    public static byte[] Parquet(string csv, int rowsInGroup = 1000, CompressionMethod compression = CompressionMethod.Snappy) =>
        WriteParquet(Rows(csv), rowsInGroup, compression).GetAwaiter().GetResult();

    private static string[][] Rows(string csv) => [.. csv.TrimEnd('\n').Split('\n').Select(line => line.Split(','))];

    private static async Task<byte[]> WriteParquet(string[][] rows, int rowsInGroup, CompressionMethod compression)
    {
        bool AllAre<T>(int column)
            where T : IParsable<T> => rows.Skip(1).All(row => row[column].Length == 0 || T.TryParse(row[column], null, out _));
        DataField[] fields = [.. rows[0].Select((name, i) => new DataField(
            name, AllAre<long>(i) ? typeof(long?) : AllAre<double>(i) ? typeof(double?) : AllAre<bool>(i) ? typeof(bool?)
                : typeof(string)))];
        using var bytes = new MemoryStream();
        await using (ParquetWriter writer =
            await ParquetWriter.CreateAsync(new ParquetSchema(fields), bytes, new ParquetOptions { CompressionMethod = compression }))
        {
            foreach (string[][] chunk in rows.Skip(1).Chunk(rowsInGroup))
            {
                using ParquetRowGroupWriter group = writer.CreateRowGroup();
                foreach ((int i, DataField field) in fields.Index())
                {
                    Task Write<T>()
                        where T : struct, IParsable<T> =>
                        group.WriteAsync<T>(
                            field, Array.ConvertAll(chunk, row => row[i].Length == 0 ? (T?)null : T.Parse(row[i], null)).AsMemory());
                    await (field.ClrType == typeof(long) ? Write<long>() : field.ClrType == typeof(double) ? Write<double>()
                        : field.ClrType == typeof(bool) ? Write<bool>() : group.WriteAsync(field, Array.ConvertAll(chunk, row => row[i])));
                }
            }
        }

        return bytes.ToArray();
    }
}
