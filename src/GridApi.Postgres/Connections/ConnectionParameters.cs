using System.Globalization;
using GridApi.Core.Errors;
using Npgsql;

namespace GridApi.Postgres.Connections;

/// <summary>Collects a connection's parameters from all of their sources, and makes the error message for a wrong one.</summary>
/// <param name="passwordAdvice">How to keep a password in one piece, in the form being read.</param>
internal sealed class ConnectionParameters(string passwordAdvice)
{
    private readonly Dictionary<string, (string Source, string Value)> others = [];
    private bool followsPassword;

    /// <summary>The parameters that Npgsql has a setting for.</summary>
    public NpgsqlConnectionStringBuilder Builder { get; } = [];

    /// <summary>The names, as written, of parameters that have no effect.</summary>
    public List<string> Ignored { get; } = [];

    public bool IsNpgsqlForm { get; init; }

    /// <summary>The value of a parameter that Npgsql has no setting for, or null where it is not given.</summary>
    public string? this[string name] => others.GetValueOrDefault(name).Value;

    public bool Has(string name) =>
        LibpqParameters.KeywordOf(name) is { } keyword ? Builder.ShouldSerialize(keyword) : others.ContainsKey(name);

    /// <summary>Sets a parameter of a URL, of libpq's keywords or of a service. An empty value leaves it to the next source.</summary>
    public void Set(string name, string value, string? source = null)
    {
        source ??= name;
        if (OtherDriverParameters.IsIgnored(name))
        {
            Ignored.Add(source);
            return;
        }

        name = OtherDriverParameters.Canonical(name);
        if (!LibpqParameters.Contains(name) && !OtherDriverParameters.IsHonoured(name))
        {
            // Npgsql's own settings are welcome too, such as maximum_pool_size.
            SetKeyword(source, name.Replace('_', ' '), value);
        }
        else if (value.Length > 0 && LibpqParameters.KeywordOf(name) is { } keyword)
        {
            SetKeyword(source, keyword, LibpqParameters.Translate(name, value));
        }
        else if (value.Length > 0)
        {
            others[name] = (source, value);
        }
    }

    /// <summary>Sets Npgsql's <paramref name="keyword"/>, which the user wrote as <paramref name="source"/>.</summary>
    public void SetKeyword(string source, string keyword, string value)
    {
        if (!Builder.ContainsKey(keyword))
        {
            throw Unknown(source);
        }

        try
        {
            Builder[keyword] = value;
        }
        catch (ArgumentException)
        {
            throw new SetupException($"The connection's \"{source}\" has a wrong value. {Expectation(Builder[keyword])}");
        }

        followsPassword |= keyword.Equals("pwd", StringComparison.OrdinalIgnoreCase)
            || keyword.Equals("psw", StringComparison.OrdinalIgnoreCase)
            || keyword.EndsWith("password", StringComparison.OrdinalIgnoreCase);
    }

    /// <summary>A parameter's value in lower case, which must be one of the choices. Null where it is not given.</summary>
    public string? Choice(string name, params string[] choices)
    {
        var value = this[name]?.ToLowerInvariant();
        if (value is not null && !choices.Contains(value))
        {
            throw Error(name, $"has a value that GridApi cannot honour. Use one of {string.Join(", ", choices)}.");
        }

        return value;
    }

    /// <summary>A parameter's whole number, where a negative one counts as 0. Null where it is not given.</summary>
    public int? Number(string name)
    {
        if (this[name] is not { } text)
        {
            return null;
        }

        if (!int.TryParse(text, NumberStyles.Integer, CultureInfo.InvariantCulture, out var number))
        {
            throw Error(name, "has a wrong value. Use a whole number.");
        }

        return Math.Max(number, 0);
    }

    /// <summary>Notes that a parameter has no effect, if it is given.</summary>
    public void Ignore(string name)
    {
        if (others.TryGetValue(name, out var given))
        {
            Ignored.Add(given.Source);
        }
    }

    /// <summary>An error that names the parameter as the user wrote it, which may be as a variable.</summary>
    public SetupException Error(string name, string reason) =>
        new($"The connection's \"{others.GetValueOrDefault(name).Source ?? name}\" {reason}");

    private static string Expectation(object? current) => current switch
    {
        Enum choice => $"Use one of {string.Join(", ", Enum.GetNames(choice.GetType()))}.",
        bool => "Use true or false.",
        int => "Use a whole number within the setting's range.",
        _ => "See https://www.npgsql.org/doc/connection-string-parameters for its values.",
    };

    private SetupException Unknown(string name)
    {
        // The name is not quoted, since what follows a badly quoted password may be the rest of it.
        if (followsPassword)
        {
            return new($"The connection has an unknown setting after its password. Correct or remove it. {passwordAdvice}");
        }

        return name.All(letter => char.IsAsciiLetter(letter) || letter is ' ' or '_')
            ? new($"The connection has an unknown setting \"{name}\". Correct or remove it.")
            : new("The connection has an unknown setting. Use a postgres:// URL, or Npgsql's keywords (Host=host;Username=user).");
    }
}
