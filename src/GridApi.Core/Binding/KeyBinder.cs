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
    public static Query OneRow { get; } = new() { Window = new(0, 1, Place.Root["key"]), Count = CountMode.None };

    public static BoundQuery Bind(string key, Query asked, Grid grid, DateTimeOffset now)
    {
        var place = Place.Root["key"];
        RequireKey(grid, place);
        UrlText.RefuseNul(key, place);
        var matches = Test(ReadLiterals(Sent.Of(key, place), grid), grid);
        var query = QueryBinder.Bind(asked, grid, now);
        return query with { Filter = Condition.All(query.Filter, matches) };
    }

    public static Condition Test(IReadOnlyList<Literal>? key, Grid grid) => key is null
        ? Condition.False
        : Condition.All(grid.Key.Zip(key, (field, part) => new Comparison(new FieldOperand(field), Op.Eq, part)));

    public static void RequireKey(Grid grid, Place place)
    {
        if (grid.Key.Count == 0)
        {
            throw RequestException.Invalid(
                place, $"The grid {Wording.Quote(grid.Name)} has no key. Filter its rows instead, or {grid.Extensions.Cures.NoKey}.");
        }
    }

    /// <summary>A value for each of the key's fields; null for a key that no row can have, such as 1.5 among integers.</summary>
    public static Literal[]? ReadLiterals(Sent key, Grid grid)
    {
        var parts = grid.Key.Count > 1 ? ReadParts(key, grid) : key.IsNull ? throw key.Expected("a key") : [key];
        Literal[] literals = [.. grid.Key.Zip(parts, ReadLiteral).OfType<Literal>()];
        return literals.Length == parts.Count ? literals : null;
    }

    // A composite key is an array, or that array's text, as in a URL or an _id.
    private static List<Sent> ReadParts(Sent key, Grid grid)
    {
        var list = key.IsString && key.AsString().TrimStart().StartsWith('[')
            ? JsonInput.Parse(key.AsString(), key.Place, grid.Limits)
            : key;
        return list.IsArray && list.Items().ToList() is var parts && parts.Count == grid.Key.Count && !parts.Exists(part => part.IsNull)
            ? parts
            : throw key.Invalid(
                $"Expected a JSON array with a value for each of: {Wording.List([.. grid.Key.Select(field => field.Name)])}.");
    }

    // A day names one row of a timestamp key: the one at its start.
    private static Literal? ReadLiteral(Field field, Sent part) => ValueParser.Parse(part, field.Type, NodaTime.DateTimeZone.Utc) switch
    {
        Period period => period.IsEmpty ? null : period.From,
        var value => (Literal)value,
    };
}
