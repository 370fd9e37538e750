using GridApi.Core.Errors;

namespace GridApi.Postgres.Connections;

/// <summary>What libpq reads besides the connection: service files, the PG* variables, and the files in the user's home.</summary>
internal sealed class LibpqEnvironment(Func<string, string?> variables)
{
    // libpq has this directory compiled in. These are Debian's and Red Hat's.
    private static readonly string[] SystemDirectories = ["/etc/postgresql-common", "/etc/sysconfig/pgsql", "/etc"];

    private string? Home => OperatingSystem.IsWindows() ? Under(Variable("APPDATA"), "postgresql") : Variable("HOME");

    /// <summary>The path of a file such as <c>root.crt</c> in <c>~/.postgresql</c>, or null where it does not exist.</summary>
    public string? FindUserFile(string name)
    {
        var path = Under(OperatingSystem.IsWindows() ? Home : Under(Home, ".postgresql"), name);
        return File.Exists(path) ? path : null;
    }

    /// <summary>Fills in what the connection leaves out.</summary>
    public void Complete(ConnectionParameters parameters)
    {
        if ((parameters["service"] ?? Variable("PGSERVICE")) is { } service)
        {
            foreach (var (name, value) in ReadService(service))
            {
                Fill(name, value, name);
            }
        }

        foreach (var (name, variable) in LibpqParameters.Variables)
        {
            Fill(name, Variable(variable), variable);
        }

        parameters.Ignored.AddRange(((string[])["PGDATESTYLE", "PGGEQO"]).Where(name => Variable(name) is not null));

        void Fill(string name, string? value, string source)
        {
            // Npgsql's form always names its own host, and no variable may lead it to another.
            var isOwnHost = parameters.IsNpgsqlForm && name is "host" or "hostaddr";
            if (value is not null && !isOwnHost && !parameters.Has(name))
            {
                parameters.Set(name, value, source);
            }
        }
    }

    private static string? Under(string? directory, string name) => directory is null ? null : Path.Combine(directory, name);

    /// <summary>The parameters of a service, or null where the file does not have it.</summary>
    private static List<(string Name, string Value)>? ReadSection(string path, string service)
    {
        string[] lines;
        try
        {
            lines = [.. File.ReadLines(path).Select(line => line.Trim())];
        }
        catch (Exception cause) when (cause is IOException or UnauthorizedAccessException)
        {
            throw new SetupException($"The service file {path} cannot be read. Check its path and permissions.");
        }

        var header = Array.FindIndex(lines, line => line.StartsWith($"[{service}]", StringComparison.Ordinal));
        if (header < 0)
        {
            return null;
        }

        var section = new List<(string, string)>();
        for (var index = header + 1; index < lines.Length && !lines[index].StartsWith('['); index++)
        {
            if (lines[index] is "" or ['#', ..])
            {
                continue;
            }

            if (lines[index].Split('=', 2) is not [var name and not "service", var value] || !LibpqParameters.Contains(name))
            {
                throw new SetupException($"Line {index + 1} of {path} cannot be read. Write one of libpq's parameters, as name=value.");
            }

            section.Add((name, value));
        }

        return section;
    }

    private string? Variable(string name) => variables(name) is { Length: > 0 } value ? value : null;

    private List<(string Name, string Value)> ReadService(string service)
    {
        // A file that the variable names must exist; the others need not.
        var named = Variable("PGSERVICEFILE");
        var directories = Variable("PGSYSCONFDIR") is { } directory ? [directory] : SystemDirectories;
        string?[] files = [named ?? Under(Home, ".pg_service.conf"), .. directories.Select(folder => Under(folder, "pg_service.conf"))];
        foreach (var path in files.OfType<string>().Where(file => file == named || File.Exists(file)))
        {
            if (ReadSection(path, service) is { } section)
            {
                return section;
            }
        }

        throw new SetupException(
            "The connection's service, or PGSERVICE, is in no service file. Add it to ~/.pg_service.conf, or set PGSERVICEFILE.");
    }
}
