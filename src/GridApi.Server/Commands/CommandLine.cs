using System.CommandLine;
using GridApi.Core.Errors;

namespace GridApi.Server.Commands;

/// <summary>Runs the command that the arguments name, and turns its outcome into an exit code.</summary>
internal static class CommandLine
{
    private const int Failed = 1;
    private const int Interrupted = 130;

    public static async Task<int> RunAsync(string[] arguments)
    {
        var root = new RootCommand("Serves filtered, sorted windows of rows from PostgreSQL and PostGIS to data grids.")
        {
            new ServeCommand(),
            new DemoCommand(),
            new InitCommand(),
            new TriggerCommand(),
            new TrackCommand(),
        };

        using var stop = new StopSignal();
        try
        {
            var parsed = root.Parse(arguments is [] ? ["--help"] : arguments, new() { ResponseFileTokenReplacer = null });
            if (parsed.Errors.Count > 0)
                throw UsageError(parsed);

            // The library's own handling of signals gives up after two seconds, which may be too few to stop a cluster.
            return await parsed.InvokeAsync(new() { EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = null }, stop.Token);
        }
        // Ctrl+C also reaches the programs that we run, so an interruption can look like any failure.
        catch (Exception) when (stop.Token.IsCancellationRequested)
        {
            await Console.Error.WriteLineAsync("Interrupted.");
            return Interrupted;
        }
        catch (Exception error)
        {
            // Left unhandled, an exception would end the process before the cluster is stopped.
            var lines = error is SetupException setup
                ? setup.Messages.Select(message => message.ReplaceLineEndings(" "))
                : [error.ToString()];
            await Console.Error.WriteLineAsync(string.Join(Environment.NewLine, lines));
            return Failed;
        }
    }

    private static SetupException UsageError(ParseResult parsed)
    {
        var command = parsed.CommandResult.Command;
        var problem = parsed.UnmatchedTokens switch
        {
            _ when command is RootCommand => $"Start with a command: {string.Join(", ", command.Subcommands.Select(known => known.Name))}.",
            [] => parsed.Errors[0].Message,
            [var word, ..] when word.StartsWith('-') => $"Unknown option {word.Split('=', ':')[0]}.",
            // The argument is not quoted back, since it may be a connection string with a password.
            _ => "An argument belongs to no option. A connection follows --connection, in quotes.",
        };
        return new($"{problem} See: gridapi {(command is RootCommand ? "" : command.Name + " ")}--help");
    }
}
