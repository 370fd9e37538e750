namespace GridApi.Core.Values;

/// <summary>Writes PostgreSQL's text form of an array.</summary>
internal static class ArrayLiteral
{
    /// <summary>An element in double quotes, with its backslashes and quotes escaped.</summary>
    public static string Quote(string element) =>
        $"\"{element.Replace("\\", "\\\\", StringComparison.Ordinal).Replace("\"", "\\\"", StringComparison.Ordinal)}\"";
}
