using System.Text.Json;
using System.Text.Json.Nodes;
using GridApi.Core.Extending;
using GridApi.Core.Grids;
using GridApi.Core.Input;
using GridApi.Core.Schema;

namespace GridApi.Core.Editing;

/// <summary>Runs the host's steps on each change of one request. What they give is then checked as if the caller had sent it.</summary>
internal sealed class EditSteps(Grid grid, ChangeBinder binder, IServiceProvider services, CancellationToken ct)
{
    private static readonly JsonDocumentOptions AnyDepth = new() { MaxDepth = int.MaxValue };

    /// <summary>Null where it is refused; the binder then has the fault.</summary>
    public async Task<Change?> RunAsync(Change change, StoredRow? row)
    {
        // A step may take a cell away, so the caller's right to send it is checked first.
        var faults = binder.Faults.Count;
        var cells = binder.FindChanged(change, row).FindAll(cell => binder.Permit(cell, row) is not null);
        if (binder.Faults.Count > faults || (change.Action is ChangeAction.Update && cells.Count == 0))
        {
            return binder.Faults.Count > faults ? null : change;
        }

        try
        {
            var values = change.Action is ChangeAction.Delete ? null : new JsonObject(cells.Select(ToMember));
            JsonElement? stored = row is null ? null : JsonElement.Parse(StoredRow.Spell(json => row.Write(json, withId: false)), AnyDepth);
            var edit = new GridEdit(grid.Name, values, stored, services, ct);
            foreach (var step in grid.Extensions.EditSteps)
            {
                await step(edit);
            }

            return change with { Cells = [.. values?.Select(member => ToCell(member.Key, member.Value, change)) ?? []] };
        }
        catch (GridRefusalException refusal)
        {
            var field = refusal.Field is { } name ? grid.Fields.Find(name) : null;
            binder.Refuse(field is null ? change.Place : change.PlaceOf(field), refusal.Message);
        }
        catch (Exception error) when (HostCode.IsAboutValue(error))
        {
            binder.Refuse(cells is [var only] ? only.Value.Place : change.Place, "This cannot be read. Check the type of each value.");
        }

        return null;
    }

    private static KeyValuePair<string, JsonNode?> ToMember(SentCell cell) =>
        new(cell.Field.Name, cell.Value.IsNull ? null : JsonNode.Parse(cell.Value.Json.GetRawText(), null, AnyDepth));

    private SentCell ToCell(string name, JsonNode? value, Change change) =>
        grid.Fields.FirstOrDefault(field => field.Name == name) is { } field
            ? new(field, Sent.Of(value, change.PlaceOf(field)))
            : throw new GridRefusalException("This change fills a field that the grid lacks, or that is not available to you.");
}
