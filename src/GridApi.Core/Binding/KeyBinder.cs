using GridApi.Core.Errors;
using GridApi.Core.Filters;
using GridApi.Core.Grids;
using GridApi.Core.Grids.Conditions;
using GridApi.Core.Input;
using GridApi.Core.Queries;
using GridApi.Core.Values;

namespace GridApi.Core.Binding;

/// <summary>Reads keys, and binds the query for the one row whose key is in a URL.</summary>
internal static class KeyBinder
{
    public static Query OneRow { get; } = new() { Window = new(0, 1, InputPath.Root["key"]), Count = CountMode.None };

    public static BoundQuery Bind(string key, Query requested, Grid grid, DateTimeOffset now)
    {
        var path = InputPath.Root["key"];
        RequireKey(grid, path);
        UrlText.RejectNul(key, path);
        var matches = HasKey(ReadLiterals(InputValue.Of(key, path), grid), grid);
        var query = QueryBinder.Bind(requested, grid, now);
        return query with { Filter = Condition.All(query.Filter, matches) };
    }

    public static BoundLocation BindLocation(Query query, Grid grid, DateTimeOffset now)
    {
        var key = query.LocatedKey!.Value;
        RequireKey(grid, key.Path);
        var hasKey = HasKey(ReadLiterals(key, grid), grid);
        var bound = QueryBinder.Bind(query, grid, now);
        return new(bound, bound with { Filter = Condition.All(bound.Filter, hasKey) });
    }

    /// <summary>The condition that a row has this key. A null key matches no row.</summary>
    public static Condition HasKey(IReadOnlyList<Literal>? key, Grid grid) => key is null
        ? Condition.False
        : Condition.All(grid.Key.Zip(key, (field, part) => new Comparison(new FieldOperand(field), Op.Eq, part)));

    public static void RequireKey(Grid grid, InputPath path)
    {
        if (grid.Key.Count == 0)
        {
            throw RequestException.Invalid(
                path, $"The grid {ErrorText.Quote(grid.Name)} has no key. Filter its rows instead, or {grid.Extensions.Hints.NoKey}.");
        }
    }

    /// <summary>A value for each of the key's fields; null for a key that no row can have, such as 1.5 among integers.</summary>
    public static Literal[]? ReadLiterals(InputValue key, Grid grid)
    {
        if (grid.Key.Count <= 1 && key.IsNull)
        {
            throw key.Expected("a key");
        }

        var parts = grid.Key.Count > 1 ? ReadParts(key, grid) : [key];
        Literal[] literals = [.. grid.Key.Zip(parts, ReadLiteral).OfType<Literal>()];
        return literals.Length == parts.Count ? literals : null;
    }

    // A composite key is an array, or that array's text, as in a URL or an _id.
    private static List<InputValue> ReadParts(InputValue key, Grid grid)
    {
        var list = key.IsString && key.AsString().TrimStart().StartsWith('[')
            ? JsonInput.Parse(key.AsString(), key.Path, grid.Limits)
            : key;
        var parts = list.IsArray ? list.Items().ToList() : [];
        if (parts.Count != grid.Key.Count || parts.Exists(part => part.IsNull))
        {
            throw key.Invalid(
                $"Expected a JSON array with a value for each of: {ErrorText.List([.. grid.Key.Select(field => field.Name)])}.");
        }

        return parts;
    }

    // Parses one part of a key. A date given for a timestamp key means the start of that day.
    private static Literal? ReadLiteral(Field field, InputValue part) =>
        ValueParser.Parse(part, field.Type, NodaTime.DateTimeZone.Utc) switch
        {
            Period period => period.IsEmpty ? null : period.From,
            var value => (Literal)value,
        };
}
