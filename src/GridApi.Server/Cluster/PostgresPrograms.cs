using System.Net;
using System.Net.Sockets;
using GridApi.Core.Errors;

namespace GridApi.Server.Cluster;

/// <summary>Runs PostgreSQL's programs. They refuse to run as root, so root runs them as an unprivileged user.</summary>
internal sealed class PostgresPrograms(PostgresInstallation installation, string? user)
{
    public int MajorVersion => installation.MajorVersion;

    public static async Task<PostgresPrograms> FindAsync()
    {
        var installation = await PostgresInstallation.FindAsync();
        if (!Environment.IsPrivilegedProcess)
            return new(installation, null);
        return new(installation, (await ChildProcess.RunAsync("id", ["postgres"])).Succeeded ? "postgres" : "nobody");
    }

    public static int FreePort()
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        return ((IPEndPoint)listener.LocalEndpoint).Port;
    }

    public async Task RunAsync(string program, params string[] arguments)
    {
        var run = await TryAsync(program, arguments);
        if (!run.Succeeded)
            throw new SetupException($"{program} failed: {run.Errors.ReplaceLineEndings(" ")}");
    }

    /// <summary>Starts a server on loopback and waits until it takes connections. A setting reads <c>name=value</c>.</summary>
    public async Task StartAsync(string data, int port, params string[] settings)
    {
        var log = Path.Combine(data, "postgres.log");
        File.Delete(log);
        string[] allSettings = ["listen_addresses=127.0.0.1", $"port={port}", "unix_socket_directories=", .. settings];
        var options = string.Join(' ', allSettings.Select(setting => $"-c {setting}"));
        var run = await TryAsync("pg_ctl", "start", "--wait", "--timeout=300", "--pgdata", data, "--log", log, "--options", options);
        if (run.Succeeded)
            return;

        var fatal = File.Exists(log) ? File.ReadLines(log).FirstOrDefault(line => line.Contains("FATAL", StringComparison.Ordinal)) : null;
        throw new SetupException($"PostgreSQL did not start in {data}: {fatal ?? run.Errors.ReplaceLineEndings(" ")}");
    }

    /// <summary>Stops the server of a data directory if one runs there, and clears what a killed one left.</summary>
    public async Task StopAsync(string data)
    {
        var pidFile = Path.Combine(data, "postmaster.pid");
        if (!File.Exists(pidFile))
            return;

        // pg_ctl signals whichever process has the recorded id, which after a reboot may be an unrelated one.
        if (await File.ReadAllLinesAsync(pidFile) is not [var pid, var servedDirectory, ..]
            || !(await CommandLineAsync(pid)).Contains(servedDirectory, StringComparison.Ordinal))
        {
            File.Delete(pidFile);
        }
        else if (servedDirectory == data)
        {
            await RunAsync("pg_ctl", "stop", "--wait", "--mode=fast", "--pgdata", data);
        }
    }

    /// <summary>Makes a file or directory the property of the user that the programs run as.</summary>
    public async Task ChangeOwnerAsync(string path)
    {
        if (user is not null && await ChildProcess.RunAsync("chown", [user, path]) is { Succeeded: false } run)
            throw new SetupException($"Cannot give {path} to the user {user}: {run.Errors.ReplaceLineEndings(" ")}");
    }

    /// <summary>Lets the user that the programs run as enter a directory. Its parent directories are left unchanged.</summary>
    public async Task GrantAccessAsync(string directory)
    {
        if (user is null || OperatingSystem.IsWindows())
            return;

        File.SetUnixFileMode(directory, File.GetUnixFileMode(directory) | UnixFileMode.GroupExecute | UnixFileMode.OtherExecute);
        if (!(await ChildProcess.RunAsync("test", ["-x", directory], user)).Succeeded)
        {
            throw new SetupException(
                $"PostgreSQL does not run as root, and the user {user} cannot reach {directory}. Choose a directory under /var/tmp, say.");
        }
    }

    private Task<ChildProcess> TryAsync(string program, params string[] arguments) =>
        ChildProcess.RunAsync(Path.Combine(installation.BinDirectory, program), arguments, user);

    private static async Task<string> CommandLineAsync(string pid) =>
        (OperatingSystem.IsLinux()
            ? await ChildProcess.RunAsync("cat", [$"/proc/{pid}/cmdline"])
            : await ChildProcess.RunAsync("ps", ["-ww", "-o", "args=", "-p", pid])).Output;
}
