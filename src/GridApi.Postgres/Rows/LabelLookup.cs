using System.Text.Json;
using GridApi.Core.Errors;
using GridApi.Core.Grids;
using GridApi.Core.Input;
using GridApi.Core.Values;
using GridApi.Postgres.Execution;
using GridApi.Postgres.Sql;
using GridApi.Postgres.Translation;
using DateTimeZone = NodaTime.DateTimeZone;

namespace GridApi.Postgres.Rows;

/// <summary>Looks up the labels of a foreign key's values in one statement.</summary>
internal static class LabelLookup
{
    private const string Alias = "k";

    /// <summary>The label of each value, in order; null where the caller sees no such row.</summary>
    public static async Task<string?[]> ReadAsync(
        Session session, SqlEnvironment environment, Reference reference, IReadOnlyList<JsonElement> values)
    {
        var key = reference.Field!;
        var labels = new string?[values.Count];
        var keys = values.Select(value => ToLiteral(value, key)).Index().Where(literal => literal.Item is not null).ToList();
        if (keys.Count == 0)
        {
            return labels;
        }

        var scope = new SqlScope(reference.Relation.Target, environment, new());
        var list = scope.Parameters.AddList(keys.Select(literal => literal.Item!.Text), SqlNames.Of(key.Type));
        var sql = scope.Facts.MayReadShards ? ShardSql.Labels(reference, list, scope) : Correlated(reference, list, scope);
        await using var reader = await session.QueryAsync(new Statement(sql, scope.Parameters));
        foreach (var (index, _) in keys)
        {
            await reader.ReadAsync(session.Cancellation);
            labels[index] = reader.IsDBNull(0) ? null : reader.GetString(0);
        }

        return labels;
    }

    private static string Correlated(Reference reference, string list, SqlScope scope)
    {
        var rows = $"(SELECT listed.value AS {RowSource.NameOf(reference.Field!)}) AS {Alias}";
        return $"SELECT (SELECT {LabelSql.Of(reference, Alias, scope)} FROM {rows}) "
            + $"FROM unnest({list}) WITH ORDINALITY AS listed(value, place) ORDER BY listed.place";
    }

    private static Literal? ToLiteral(JsonElement value, Field key)
    {
        var input = new InputValue(value, InputPath.Root);
        try
        {
            return input.IsNull ? null : ValueParser.Parse(input, key.Type, DateTimeZone.Utc) switch
            {
                Period period => period.From,
                var other => (Literal)other,
            };
        }
        catch (RequestException)
        {
            // A browser grid's group of null keys is served as the empty text, whatever the key's type.
            return null;
        }
    }
}
