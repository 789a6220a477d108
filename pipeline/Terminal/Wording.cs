using System.Globalization;
using System.Text.Json;

namespace ScenarioPrism.Pipeline;

/// <summary>For the few messages and fields that are the executable's own.</summary>
internal static class Wording
{
    public static string Count(long count, string noun) =>
        string.Create(CultureInfo.InvariantCulture, $"{count:N0} {noun}{(count == 1 ? "" : "s")}");

    public static void WriteArray<T>(Utf8JsonWriter json, string name, IEnumerable<T> items, Action<T> write)
    {
        json.WriteStartArray(name);
        items.ToList().ForEach(write);
        json.WriteEndArray();
    }
}
