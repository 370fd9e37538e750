using System.CommandLine;
using GridApi.Bench;
using GridApi.Bench.Lines;
using GridApi.Bench.Reporting;
using GridApi.Core.Errors;
using GridApi.Server.Commands;

const int FewestRows = 10_000;

var rows = new Option<int>("--rows") { Description = "The table's size.", DefaultValueFactory = _ => OrdersDatabase.Million };
var quick = new Option<bool>("--quick") { Description = "A short warm-up and one round: for trying things, not for figures." };
var only = new Option<string[]>("--only")
{
    Description = "The lines to run. The default is all but soak, or past a million rows those that are about size.",
    AllowMultipleArgumentsPerToken = true,
};
only.AcceptOnlyFromAmong([.. AllLines.InOrder.Select(line => line.Name)]);

var command = new RootCommand("Measures GridApi against OData and hand-written code.") { rows, only, quick };
command.SetAction(async (parsed, _) =>
{
    using var stop = new StopSignal();
    try
    {
        var size = parsed.GetValue(rows);
        if (size < FewestRows)
            throw new SetupException($"--rows: the windows need at least {FewestRows} rows.");

        await using var arena = await Arena.OpenAsync(size, parsed.GetValue(quick) ? Effort.Quick : Effort.Full, stop.Token);
        List<Finding> findings = [];
        try
        {
            foreach (var line in AllLines.Choose(parsed.GetValue(only) ?? [], size))
            {
                Console.Error.WriteLine($"Measuring {line.Name}...");
                findings.AddRange((await line.MeasureAsync(arena)).Select(finding => finding with { Line = line.Name }));
            }
        }
        finally
        {
            // A line that fails must not cost the figures of those before it.
            Console.WriteLine(FindingsTable.Format(findings));
        }

        Console.WriteLine(await Conditions.DescribeAsync(arena));
        return 0;
    }
    catch (Exception) when (stop.Token.IsCancellationRequested)
    {
        Console.Error.WriteLine("Stopped.");
        return 130;
    }
    catch (Exception failure) when (failure is SetupException or InvalidDataException)
    {
        Console.Error.WriteLine(failure.Message);
        return 1;
    }
});

// StopSignal handles the signals, and the clean-up takes as long as it needs.
return await command.Parse(args).InvokeAsync(new() { ProcessTerminationTimeout = null });
