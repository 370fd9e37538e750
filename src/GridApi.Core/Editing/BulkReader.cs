using GridApi.Core.Binding;
using GridApi.Core.Errors;
using GridApi.Core.Grids;
using GridApi.Core.Grids.Conditions;
using GridApi.Core.Grids.Contracts;
using GridApi.Core.Input;
using GridApi.Core.Queries;
using GridApi.Core.Requests;
using GridApi.Core.Schema;
using NodaTime;

namespace GridApi.Core.Editing;

/// <summary>
/// Reads and binds the body of a bulk edit. A filter lost by mistake would match every row, so a request without one needs <c>all</c>.
/// </summary>
internal static class BulkReader
{
    // An edit must see the current rows, so it takes no staleSeconds.
    private static readonly string[] Members =
    [
        "action", "values", "expect", "all", "dryRun",
        .. QueryReader.SelectionMembersWith("keys", "exceptKeys").Except(["staleSeconds"]), "filterModel", "visibleFields",
    ];

    public static (BulkRequest Request, Query Rows) Read(InputValue body, Grid grid, DateTimeZone zone, bool isDryRun)
    {
        body.AllowOnly(Members);
        var change = ReadChange(body, grid);
        var expect = WindowReader.Position(body["expect"], min: 0);
        if (expect is null && !isDryRun)
        {
            throw body["expect"].Expected("the number of rows that the user was shown. A dry run gives it as 'count'");
        }

        var bodyContext = QueryReader.ReadContext(body, grid);
        var context = new DialectContext(grid, zone) { SearchFields = bodyContext.SearchFields, VisibleFields = bodyContext.VisibleFields };
        var rows = QueryReader.ReadSelectionWithFilterModel(body, context) with
        {
            Selection = KeySelection.Read(body["keys"], body["exceptKeys"], grid.Key.Count),
        };
        var request = new BulkRequest(change, expect, body["all"].OptionalBoolean() ?? false, isDryRun);

        // This is checked before an application's steps add conditions of their own, and again once the filter is bound.
        RequireNarrowed(request, rows, isFiltered: rows.Filter is not null || rows.Search is not null);
        return (request, rows);
    }

    /// <summary>The condition that the rows match.</summary>
    public static Condition Bind(BulkRequest request, Query rows, Grid grid, DateTimeOffset now)
    {
        var scope = QueryBinder.ValidateAndCreateScope(rows, grid, now);
        var filter = Condition.All(FilterBinder.Bind(rows.Filter, scope), FilterBinder.Bind(rows.Search, scope));
        RequireNarrowed(request, rows, isFiltered: filter != Condition.True);
        return Condition.All(filter, SelectionBinder.Bind(rows.Selection, scope));
    }

    private static void RequireNarrowed(BulkRequest request, Query rows, bool isFiltered)
    {
        if (!isFiltered && rows.Selection is not { IsExcept: false } && !request.AllowsAll)
        {
            throw RequestException.Invalid(
                InputPath.Root["all"], "No condition narrows the rows. Send a filter or keys, or \"all\": true if every row is meant.");
        }
    }

    private static Change ReadChange(InputValue body, Grid grid)
    {
        var values = body["values"];
        if (!body["action"].IsString)
        {
            throw body["action"].Expected("update or delete");
        }

        if (body["action"].AsChoice("action", "update", "delete") == "delete")
        {
            if (!values.IsNull)
            {
                throw values.Invalid("A delete takes no values. Remove them.");
            }

            return new(ChangeAction.Delete, null, [], InputPath.Root);
        }

        var cells = ChangeReader.ReadCells(values.Members(), grid);
        if (cells.Count == 0)
        {
            throw values.Invalid("This changes nothing. Give at least one field and its new value.");
        }

        return new(ChangeAction.Update, null, cells, values.Path);
    }
}
