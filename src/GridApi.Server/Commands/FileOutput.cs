using System.Globalization;
using System.Text;

namespace GridApi.Server.Commands;

/// <summary>Prints a file to standard output. The console's own encoding would turn letters that it lacks into question marks.</summary>
internal static class FileOutput
{
    /// <summary>Prints it as UTF-8, without a byte order mark.</summary>
    public static async Task PrintAsync(string text, CancellationToken cancellation)
    {
        await using var output = Console.OpenStandardOutput();
        await output.WriteAsync(Encoding.UTF8.GetBytes(text), cancellation);
    }

    /// <summary>PowerShell decodes redirected output by the console's code page, and only ASCII comes through all of them.</summary>
    public static Task PrintJsonAsync(string json, CancellationToken cancellation) =>
        PrintAsync(Console.OutputEncoding.CodePage == Encoding.UTF8.CodePage ? json : string.Concat(json.Select(Escape)), cancellation);

    private static string Escape(char letter) =>
        char.IsAscii(letter) ? letter.ToString() : string.Create(CultureInfo.InvariantCulture, $@"\u{(int)letter:x4}");
}
