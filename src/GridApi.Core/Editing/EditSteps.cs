using System.Text.Json;
using System.Text.Json.Nodes;
using GridApi.Core.Extending;
using GridApi.Core.Grids;
using GridApi.Core.Input;
using GridApi.Core.Schema;

namespace GridApi.Core.Editing;

/// <summary>Runs the application's edit steps on each change. Their result is then checked as if the caller had sent it.</summary>
internal sealed class EditSteps(Grid grid, ChangeBinder binder, IServiceProvider services, CancellationToken ct)
{
    private static readonly JsonDocumentOptions AnyDepth = new() { MaxDepth = int.MaxValue };

    /// <summary>The change as the steps left it, or null where it is rejected. The binder then has the error.</summary>
    public async Task<Change?> RunAsync(Change change, StoredRow? row)
    {
        // A step may take a cell away, so the caller's right to send it is checked first.
        var errorCount = binder.Errors.Count;
        var cells = binder.FindChanged(change, row).FindAll(cell => binder.RulesIfEditable(cell, row) is not null);
        if (binder.Errors.Count > errorCount)
        {
            return null;
        }

        if (change.Action is ChangeAction.Update && cells.Count == 0)
        {
            return change;
        }

        try
        {
            var values = change.Action is ChangeAction.Delete ? null : new JsonObject(cells.Select(ToMember));
            JsonElement? stored = row is null
                ? null
                : JsonElement.Parse(StoredRow.ToJson(json => row.Write(json, withId: false)), AnyDepth);
            var edit = new GridEdit(grid.Name, values, stored, services, ct);
            foreach (var step in grid.Extensions.EditSteps)
            {
                await step(edit);
            }

            return change with { Cells = [.. values?.Select(member => ToCell(member.Key, member.Value, change)) ?? []] };
        }
        catch (GridRefusalException error)
        {
            var field = error.Field is { } name ? grid.Fields.Find(name) : null;
            binder.Reject(field is null ? change.Path : change.PathOf(field), error.Message);
        }
        catch (Exception error) when (AppCode.IsCausedByValue(error))
        {
            binder.Reject(cells is [var only] ? only.Value.Path : change.Path, "This cannot be read. Check the type of each value.");
        }

        return null;
    }

    private static KeyValuePair<string, JsonNode?> ToMember(InputCell cell) =>
        new(cell.Field.Name, cell.Value.IsNull ? null : JsonNode.Parse(cell.Value.Json.GetRawText(), null, AnyDepth));

    private InputCell ToCell(string name, JsonNode? value, Change change)
    {
        var field = grid.Fields.FirstOrDefault(field => field.Name == name)
            ?? throw new GridRefusalException("This change fills a field that the grid lacks, or that is not available to you.");
        return new(field, InputValue.Of(value, change.PathOf(field)));
    }
}
