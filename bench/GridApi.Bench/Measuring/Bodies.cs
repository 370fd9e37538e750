using System.Text;
using GridApi.Bench.Contenders;

namespace GridApi.Bench.Measuring;

/// <summary>Makes large requests for orders. Single quotes stand for double ones, and <c>…</c> for the repeated part.</summary>
internal static class Bodies
{
    public static byte[] Request(string route, string body) =>
        Encoding.ASCII.GetBytes(Contender.Post($"/api/v1/grids/orders/{route}", body.Replace('\'', '"')));

    public static string Repeat(string frame, int count, Func<int, string> item, string separator = ",") =>
        frame.Replace("…", string.Join(separator, Enumerable.Range(0, count).Select(item)));

    /// <summary>Repeats an item as often as fits in so many bytes.</summary>
    public static string Fill(string frame, int bytes, string item, string separator = ",") =>
        Repeat(frame, (bytes - frame.Length) / (item.Length + separator.Length), _ => item, separator);

    /// <summary>A filter by a wavy ring over Europe.</summary>
    public static string Polygon(int vertices) => Repeat("{'area':{'type':'Polygon','coordinates':[[…]]}}", vertices, index =>
    {
        var angle = 2 * Math.PI * index / vertices;
        var radius = 10 + Math.Sin(40 * angle);
        return $"[{10 + (radius * Math.Cos(angle)):F6},{50 + (radius * Math.Sin(angle)):F6}]";
    });
}
