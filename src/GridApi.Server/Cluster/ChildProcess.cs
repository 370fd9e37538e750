using System.ComponentModel;
using System.Diagnostics;

namespace GridApi.Server.Cluster;

/// <summary>A program that has run to its end.</summary>
internal sealed record ChildProcess(bool Succeeded, string Output, string Errors)
{
    /// <summary>
    /// Runs a program to its end. It cannot be cancelled: these programs are quick, and one that is cut short can leave a server
    /// running.
    /// </summary>
    public static async Task<ChildProcess> RunAsync(string program, IEnumerable<string> arguments, string? user = null)
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            UserName = user,
            // Another user may be unable to enter our working directory.
            WorkingDirectory = Path.GetPathRoot(AppContext.BaseDirectory),
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };

        // PGDATA, PGPORT and their kin describe somebody else's cluster.
        foreach (var name in start.Environment.Keys.Where(name => name.StartsWith("PG", StringComparison.Ordinal)).ToList())
            start.Environment.Remove(name);
        start.Environment["LC_ALL"] = "C";

        try
        {
            using var process = Process.Start(start)!;
            var output = process.StandardOutput.ReadToEndAsync();
            var errors = process.StandardError.ReadToEndAsync();
            await process.WaitForExitAsync();
            return new(process.ExitCode == 0, (await output).Trim(), (await errors).Trim());
        }
        catch (Win32Exception cause)
        {
            return new(false, "", cause.Message);
        }
    }
}
