using GridApi.Core.Errors;
using Npgsql;

namespace GridApi.Postgres.Connections;

/// <summary>Collects a connection's settings in the order written, and words the error for a wrong one.</summary>
/// <param name="passwordAdvice">How to keep a password in one piece, in the form being read.</param>
internal sealed class ConnectionSettings(string passwordAdvice)
{
    private bool followsPassword;

    public NpgsqlConnectionStringBuilder Builder { get; } = [];

    /// <summary>Sets Npgsql's <paramref name="keyword"/>, which the user wrote as <paramref name="name"/>.</summary>
    public void Set(string name, string keyword, string value)
    {
        if (!Builder.ContainsKey(keyword))
        {
            throw Unknown(name);
        }

        try
        {
            Builder[keyword] = value;
        }
        catch (ArgumentException)
        {
            throw new SetupException($"The connection's \"{name}\" has a wrong value. {Expectation(Builder[keyword])}");
        }

        followsPassword |= keyword.Equals("pwd", StringComparison.OrdinalIgnoreCase)
            || keyword.Equals("psw", StringComparison.OrdinalIgnoreCase)
            || keyword.EndsWith("password", StringComparison.OrdinalIgnoreCase);
    }

    private static string Expectation(object? current) => current switch
    {
        Enum choice => $"Use one of {string.Join(", ", Enum.GetNames(choice.GetType()))}.",
        bool => "Use true or false.",
        int => "Use a whole number within the setting's range.",
        _ => "See https://www.npgsql.org/doc/connection-string-parameters for its values.",
    };

    private SetupException Unknown(string name)
    {
        // What follows a password may be the rest of it.
        if (followsPassword)
        {
            return new($"The connection has an unknown setting after its password. Correct or remove it. {passwordAdvice}");
        }

        return name.All(letter => char.IsAsciiLetter(letter) || letter is ' ' or '_')
            ? new($"The connection has an unknown setting \"{name}\". Correct or remove it.")
            : new("The connection has an unknown setting. Use a postgres:// URL, or Npgsql's keywords (Host=host;Username=user).");
    }
}
