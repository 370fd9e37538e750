using System.Diagnostics;
using System.Text;
using GridApi.Server.Cluster;
using GridApi.Tests.Harness;
using Microsoft.Extensions.DependencyInjection;

namespace GridApi.Tests.Commands;

/// <summary>The real <c>gridapi</c> program, with none of the settings in the environment that the tests run in.</summary>
internal sealed class GridApiProcess : IAsyncDisposable
{
    private readonly CancellationTokenSource patience = new(TimeSpan.FromMinutes(3));
    private readonly StringBuilder output = new();
    private readonly Process process;
    private readonly Task<string> errors;

    public GridApiProcess(string[] arguments, params (string Name, string Value)[] environment)
        : this("dotnet", [Path.Combine(AppContext.BaseDirectory, "gridapi.dll"), .. arguments], environment)
    {
    }

    /// <summary>Another program that hosts GridApi.</summary>
    public GridApiProcess(string program, string[] arguments, params (string Name, string Value)[] environment)
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        start.Environment.Remove("GRIDAPI_CONNECTION");
        start.Environment.Remove("DATABASE_URL");
        foreach (var name in start.Environment.Keys.Where(name => name.Split('_')[0] is "OTEL" or "Logging").ToList())
            start.Environment.Remove(name);
        foreach (var (name, value) in environment)
            start.Environment[name] = value;

        process = Process.Start(start)!;
        errors = process.StandardError.ReadToEndAsync();
    }

    /// <summary>What has been read so far from standard output.</summary>
    public string Output => output.ToString();

    /// <summary>Reads on to the line that starts so, and gives the rest of that line.</summary>
    public async Task<string> ReadUntilAsync(string start)
    {
        while (await process.StandardOutput.ReadLineAsync(patience.Token) is { } line)
        {
            output.AppendLine(line);
            if (line.StartsWith(start, StringComparison.Ordinal))
                return line[start.Length..];
        }

        throw new InvalidOperationException($"gridapi ended without printing \"{start}\":\n{Output}{await errors}");
    }

    /// <summary>Waits for the line with its address, by default as ASP.NET Core logs it. The result then owns the process.</summary>
    public async Task<TestServer> ConnectAsync(string announcement = "      Now listening on: ")
    {
        try
        {
            return new(this, await ReadUntilAsync(announcement), new ServiceCollection().BuildServiceProvider(), new());
        }
        catch
        {
            await DisposeAsync();
            throw;
        }
    }

    public async Task<(int Code, string Errors)> WaitAsync()
    {
        output.Append(await process.StandardOutput.ReadToEndAsync(patience.Token));
        await process.WaitForExitAsync(patience.Token);
        return (process.ExitCode, (await errors).Trim());
    }

    public async Task<(int Code, string Errors)> TerminateAsync()
    {
        await ChildProcess.RunAsync("sh", ["-c", $"kill -TERM {process.Id}"]);
        return await WaitAsync();
    }

    public Task KillAsync()
    {
        process.Kill();
        return process.WaitForExitAsync(patience.Token);
    }

    /// <summary>Asserts exit code 1 with one line on standard error, and gives that line.</summary>
    public async Task<string> AssertRefusesAsync(string expected)
    {
        var (code, message) = await WaitAsync();
        Assert.Contains(expected, message);
        Assert.DoesNotContain('\n', message);
        Assert.Equal(1, code);
        return message;
    }

    public async ValueTask DisposeAsync()
    {
        using (patience)
        using (process)
        {
            try
            {
                // Politely first, so that it stops its cluster.
                if (!process.HasExited)
                    await TerminateAsync();
            }
            finally
            {
                process.Kill();
            }
        }
    }
}
