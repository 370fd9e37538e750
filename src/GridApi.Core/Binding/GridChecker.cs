using GridApi.Core.Errors;
using GridApi.Core.Grids;
using NodaTime;

namespace GridApi.Core.Binding;

/// <summary>Binds what a grid's settings add to requests, so that an error in them stops startup instead of failing a request.</summary>
internal static class GridChecker
{
    public static void Check(Grid grid)
    {
        var scope = new BindingScope(grid, DateTimeZone.Utc);
        try
        {
            SortBinder.Bind(grid.DefaultSort, scope);
            foreach (var field in grid.Fields)
            {
                foreach (var variable in field.Variables.Where(variable => variable.Compute is null))
                {
                    Variables.Check(field, variable, scope.Now.InUtc());
                }
            }

            foreach (var (name, named) in grid.NamedLeaves)
            {
                if (named is NamedLeaf leaf)
                {
                    FilterBinder.FindOperand(leaf.With(new(default, InputPath.Root["grids"][grid.Name]["filters"][name])), scope);
                }
            }
        }
        catch (RequestException error)
        {
            throw new SetupException(error.Message, error);
        }
    }
}
