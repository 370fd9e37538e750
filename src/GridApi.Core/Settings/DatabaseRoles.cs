using System.Text.Json;
using GridApi.Core.Errors;
using GridApi.Core.Grids.Policies;
using GridApi.Core.Input;

namespace GridApi.Core.Settings;

/// <summary>The setting <c>auth.database</c>, which runs each caller's transactions with their claims and database role.</summary>
/// <param name="Allowed">The roles that a request may run as. Empty where it keeps the connection's own.</param>
/// <param name="Claim">The claim that chooses among them, or null where there is nothing to choose.</param>
internal sealed record DatabaseRoles(IReadOnlyList<string> Allowed, string? Claim)
{
    public static DatabaseRoles? Read(InputValue database)
    {
        if (database.IsMissing)
        {
            return null;
        }

        database.AllowOnly("role", "roleClaim", "roles");
        var fixedRole = database["role"];
        var claim = database["roleClaim"];
        var roles = database["roles"];
        if (claim.IsMissing && roles.IsMissing)
        {
            return new(fixedRole.IsMissing ? [] : [ReadRole(fixedRole)], null);
        }

        if (!fixedRole.IsMissing)
        {
            throw fixedRole.Invalid("Give either one fixed \"role\", or the \"roles\" that a token may choose from.");
        }

        if (!roles.IsArray || !roles.Items().Any())
        {
            throw roles.Invalid("""List the database roles that a token may choose from, as in ["authenticated"].""");
        }

        return new([.. roles.Items().Select(ReadRole).Distinct()], claim.IsMissing ? "role" : AuthSettings.ReadClaimName(claim));
    }

    public static string ReadRole(InputValue input)
    {
        // SET ROLE 'none' would reset the role to the connection's own.
        if (!input.IsString || input.AsString() is "none" || string.IsNullOrWhiteSpace(input.AsString()) || input.AsString().Contains('\0'))
        {
            throw input.Expected("the name of a database role");
        }

        return input.AsString();
    }

    /// <summary>The caller's role, or null for the connection's own. Of several in the claim, it is the first that is allowed.</summary>
    public string? RoleOf(Caller caller)
    {
        if (Claim is null)
        {
            return Allowed.SingleOrDefault();
        }

        var named = caller.Find(Claim).Where(value => value.ValueKind is JsonValueKind.String).Select(value => value.GetString()).ToList();
        if (Allowed.FirstOrDefault(named.Contains) is not { } role)
        {
            throw new RequestException(
                ErrorCode.Forbidden,
                $"The token's claim {ErrorText.Quote(Claim)} names no database role that this server allows. Get a token that does.");
        }

        return role;
    }
}
