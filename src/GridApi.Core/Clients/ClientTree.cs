using GridApi.Core.Errors;
using GridApi.Core.Grids;
using GridApi.Core.Input;
using GridApi.Core.Queries;
using GridApi.Core.Requests;

namespace GridApi.Core.Clients;

/// <summary>
/// Reads a browser grid's request for tree data. A request for the roots looks like one for flat rows, so without <c>treeData</c> it
/// counts as a tree request when the served grid is a tree.
/// </summary>
internal static class ClientTree
{
    /// <summary>The level that is asked for. Null where the grid is not a tree, or the request asks for groups or flat rows.</summary>
    public static TreeLevel? Read(InputValue body, Grid grid, GroupQuery? groups)
    {
        var treeData = body["treeData"];
        var keys = body["groupKeys"];
        var wantsTree = treeData.OptionalBoolean() ?? (grid.Tree is not null && groups is null or { HasOnlyTotals: true });
        if (!wantsTree)
        {
            ClientRequest.RejectStrayKeys(keys, groups);
            return null;
        }

        return new(ReadParent(keys, treeData.Path))
        {
            AggregatesLeaves = true,
            CountsDescendants = body["countDescendants"].OptionalBoolean() ?? false,
        };
    }

    private static InputValue ReadParent(InputValue keys, InputPath rootsPath)
    {
        // A row's key is unique in the whole tree, so only the last of the group keys is needed.
        if (GroupReader.ItemsOf(keys) is not [.., var parent])
        {
            return new(default, rootsPath);
        }

        if (parent.IsNull)
        {
            throw parent.Expected("the parent row's _id");
        }

        return parent;
    }
}
