using GridApi.Core.Binding;
using GridApi.Core.Dialects;
using GridApi.Core.Dialects.Gridless;
using GridApi.Core.Errors;
using GridApi.Core.Filters;
using GridApi.Core.Grids;
using GridApi.Core.Grids.Contracts;
using GridApi.Core.Input;

namespace GridApi.Core.Extending;

/// <summary>Reads a filter that the host's code has made as if the caller had sent it, on the grid as that caller sees it.</summary>
internal static class HostFilter
{
    private const int DeepestRewrite = 8;

    /// <summary>Its faults are reported at the place that it stands for.</summary>
    public static Filter? Read(GridFilter filter, string maker, Place place, DialectContext context)
    {
        if (context.Rewrites >= DeepestRewrite)
        {
            throw RequestException.Limit(
                place, $"{Wording.Quote(maker)} leads through {DeepestRewrite} rewrites. Write out its conditions.");
        }

        var sent = JsonInput.Parse(filter.ToJson(), place.Inside($"In {Wording.Quote(maker)}"), GridlessReader.Widest);
        return new CanonicalDialect().Read(sent, context with { Rewrites = context.Rewrites + 1 });
    }

    /// <summary>For a filter whose field names are the host's own choice.</summary>
    public static Filter? ReadOwn(GridFilter filter, string maker, Place place, DialectContext context)
    {
        RequireVisible(filter.Conditions(), place, context.Grid);
        return Read(filter, maker, place, context);
    }

    /// <summary>The usual error would tell the caller the name of a field that is hidden from them.</summary>
    public static void RequireVisible(IEnumerable<GridFilter> conditions, Place place, Grid grid)
    {
        try
        {
            Resolve(conditions, grid);
        }
        catch (RequestException)
        {
            throw RequestException.Invalid(place, "This depends on a field that the grid lacks, or that is not available to you.");
        }
    }

    private static void Resolve(IEnumerable<GridFilter> conditions, Grid grid)
    {
        foreach (var condition in conditions)
        {
            if (condition.Kind is GridFilterKind.Relation)
            {
                var (_, relation) = NameResolver.FindMany(new(condition.Name!, Place.Root), grid);
                Resolve(condition.Items.SelectMany(inner => inner.Conditions()), relation.Target);
            }

            foreach (var name in condition.Kind is GridFilterKind.Field ? condition.FieldNames : [])
            {
                NameResolver.FindField(new(name, Place.Root), grid);
            }
        }
    }
}
