using GridApi.Core.Binding.Values;
using GridApi.Core.Errors;
using GridApi.Core.Filters;
using GridApi.Core.Grids;
using GridApi.Core.Input;
using GridApi.Core.Queries;

namespace GridApi.Core.Binding;

/// <summary>Binds the query for the one row whose key is in a URL.</summary>
internal static class KeyBinder
{
    public static BoundQuery Bind(string key, Grid grid, DateTimeOffset now)
    {
        var place = Place.Root["key"];
        if (grid.Key.Count == 0)
        {
            throw RequestException.Invalid(
                place, $"The grid {Wording.Quote(grid.Name)} has no key. Filter its rows instead, or give it a \"key\" in the settings.");
        }

        if (key.Contains('\0', StringComparison.Ordinal))
        {
            throw RequestException.Invalid(place, "PostgreSQL cannot hold the character NUL (%00). Remove it.");
        }

        var parts = grid.Key.Count == 1 ? [Sent.Of(key, place)] : ReadParts(key, place, grid);
        var query = QueryBinder.Bind(new Query { Window = new(0, 1, place), Count = CountMode.None }, grid, now);
        return query with { Filter = Condition.All(query.Filter, Condition.All(grid.Key.Zip(parts, Matches))) };
    }

    private static List<Sent> ReadParts(string key, Place place, Grid grid) =>
        key.TrimStart().StartsWith('[') && JsonInput.Parse(key, place, grid.Limits).Items().ToList() is var parts
        && parts.Count == grid.Key.Count && !parts.Exists(part => part.IsNull)
            ? parts
            : throw RequestException.Invalid(
                place, $"Expected a JSON array with a value for each of: {Wording.List([.. grid.Key.Select(field => field.Name)])}.");

    // A day names one row of a timestamp key: the one at its start.
    private static Condition Matches(Field field, Sent part) => ValueParser.Parse(part, field.Type, NodaTime.DateTimeZone.Utc) switch
    {
        Period { IsEmpty: true } => Condition.False,
        var value => new Comparison(new FieldOperand(field), Op.Eq, (value as Period)?.From ?? value),
    };
}
