using GridApi.Core.Grids.Policies;
using GridApi.Postgres.Sql;
using Npgsql;

namespace GridApi.Postgres.Execution;

/// <summary>
/// Passes a caller's role and claims to PostgreSQL, as PostgREST does. They are parameters, and both settings are local to the
/// transaction, so neither can reach the connection's next user.
/// </summary>
internal static class IdentitySql
{
    private const string ClaimsSetting = "request.jwt.claims";
    private const string RoleSetting = "role";

    /// <summary>The names of the settings that an identity changes.</summary>
    public static IEnumerable<string> SettingNames(DatabaseIdentity? identity) => Settings(identity).Select(setting => setting.Name);

    /// <summary>Adds the identity to a SELECT of other settings, so that it costs no statement of its own.</summary>
    public static Statement AddTo(Statement select, DatabaseIdentity? identity)
    {
        if (identity is null)
        {
            return select;
        }

        var parameters = new SqlParameters(select);
        return select with { Sql = $"{select.Sql}, {Calls(identity, parameters)}", Parameters = parameters.All };
    }

    /// <summary>Sets the identity, if there is one, for the connection's open transaction.</summary>
    public static async Task SetForTransactionAsync(NpgsqlConnection connection, DatabaseIdentity? identity, CancellationToken ct)
    {
        if (identity is null)
        {
            return;
        }

        var parameters = new SqlParameters();
        await using var command = new NpgsqlCommand($"SELECT {Calls(identity, parameters)}", connection);
        foreach (var parameter in parameters.All)
        {
            command.Parameters.Add(new() { Value = parameter.Text });
        }

        await command.ExecuteNonQueryAsync(ct);
    }

    private static string Calls(DatabaseIdentity identity, SqlParameters parameters) => string.Join(
        ", ", Settings(identity).Select(setting => $"set_config('{setting.Name}', {parameters.Add(setting.Value, "text")}, true)"));

    private static (string Name, string Value)[] Settings(DatabaseIdentity? identity) => identity switch
    {
        null => [],
        { Role: { } role } => [(ClaimsSetting, identity.Claims), (RoleSetting, role)],
        _ => [(ClaimsSetting, identity.Claims)],
    };
}
