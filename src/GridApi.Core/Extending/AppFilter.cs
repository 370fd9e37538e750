using GridApi.Core.Binding;
using GridApi.Core.Dialects;
using GridApi.Core.Dialects.Gridless;
using GridApi.Core.Errors;
using GridApi.Core.Filters;
using GridApi.Core.Grids;
using GridApi.Core.Grids.Contracts;
using GridApi.Core.Input;

namespace GridApi.Core.Extending;

/// <summary>Reads a filter from the application's code as if the caller had sent it, on the grid as that caller sees it.</summary>
internal static class AppFilter
{
    private const int MaxRewriteDepth = 8;

    /// <summary>Reads the filter. Its errors are reported at the path of the input that it replaces.</summary>
    public static Filter? Read(GridFilter filter, string source, InputPath path, DialectContext context)
    {
        if (context.Rewrites >= MaxRewriteDepth)
        {
            throw RequestException.Limit(
                path, $"{ErrorText.Quote(source)} leads through {MaxRewriteDepth} rewrites. Write out its conditions.");
        }

        var input = JsonInput.Parse(filter.ToJson(), path.Inside($"In {ErrorText.Quote(source)}"), UnboundFilterReader.LoosestLimits);
        return new CanonicalDialect().Read(input, context with { Rewrites = context.Rewrites + 1 });
    }

    /// <summary>Reads a filter whose field names the application chose, so that its errors must not reveal them.</summary>
    public static Filter? ReadOwn(GridFilter filter, string source, InputPath path, DialectContext context)
    {
        RequireVisible(filter.Conditions(), path, context.Grid);
        return Read(filter, source, path, context);
    }

    /// <summary>Rejects conditions on unknown or hidden fields without naming them. The usual error would reveal the name.</summary>
    public static void RequireVisible(IEnumerable<GridFilter> conditions, InputPath path, Grid grid)
    {
        try
        {
            Resolve(conditions, grid);
        }
        catch (RequestException)
        {
            throw RequestException.Invalid(path, "This depends on a field that the grid lacks, or that is not available to you.");
        }
    }

    private static void Resolve(IEnumerable<GridFilter> conditions, Grid grid)
    {
        foreach (var condition in conditions)
        {
            if (condition.Kind is GridFilterKind.Relation)
            {
                var (_, relation) = NameResolver.FindMany(new(condition.Name!, InputPath.Root), grid);
                Resolve(condition.Items.SelectMany(inner => inner.Conditions()), relation.Target);
            }

            foreach (var name in condition.Kind is GridFilterKind.Field ? condition.FieldNames : [])
            {
                NameResolver.FindField(new(name, InputPath.Root), grid);
            }
        }
    }
}
