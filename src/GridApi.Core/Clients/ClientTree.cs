using GridApi.Core.Grids;
using GridApi.Core.Input;
using GridApi.Core.Queries;
using GridApi.Core.Requests;

namespace GridApi.Core.Clients;

/// <summary>Reads a browser grid's request for tree data. Nothing marks the one for the roots, so the served grid decides.</summary>
internal static class ClientTree
{
    /// <summary>Null where the grid is no tree, or the request groups rows or asks for them flat.</summary>
    public static TreeLevel? Read(InputValue body, Grid grid, GroupQuery? groups)
    {
        var (asked, keys) = (body["treeData"], body["groupKeys"]);
        if (!(asked.OptionalBoolean() ?? (grid.Tree is not null && groups is null or { HasOnlyTotals: true })))
        {
            ClientRequest.RejectStrayKeys(keys, groups);
            return null;
        }

        // A key is unique in the whole tree, so the last of the path is enough.
        return GroupReader.ItemsOf(keys) is [.., var parent]
            ? new(parent.IsNull ? throw parent.Expected("the parent row's _id") : parent)
            : new(new InputValue(default, asked.Path));
    }
}
