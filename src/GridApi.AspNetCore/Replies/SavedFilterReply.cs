using System.Text.Json;
using GridApi.AspNetCore.Pipeline;
using GridApi.Core.Grids;
using GridApi.Core.Saved;

namespace GridApi.AspNetCore.Replies;

/// <summary>Sends a grid's saved filters. A filter that could not run now comes with the reason.</summary>
internal sealed class SavedFilterReply(RequestContext context, FilterLibrary library, Grid grid)
{
    private const int MaxListed = 1000;

    // A filter may be megabytes long.
    private const int MaxInMemory = 16;

    public async Task SendListAsync(int start)
    {
        var ids = await library.ListAsync(grid, start, MaxListed + 1);
        using var reply = context.StartJson();
        reply.Json.WriteStartObject();
        reply.Json.WriteStartArray("filters");
        foreach (var batch in ids.Take(MaxListed).Chunk(MaxInMemory))
        {
            foreach (var saved in await library.FindAsync(batch))
            {
                Write(reply.Json, saved, await library.FindProblemAsync(saved, grid));
                await reply.FlushIfFullAsync(context.Cancellation);
            }
        }

        reply.Json.WriteEndArray();
        reply.Json.WriteBoolean("hasMore", ids.Count > MaxListed);
        reply.Json.WriteEndObject();
        await reply.CompleteAsync();
    }

    public async Task CheckAndSendAsync(SavedFilter saved) => await SendAsync(saved, await library.FindProblemAsync(saved, grid));

    public Task SendAsync(SavedFilter saved, string? problem) => context.SendJsonAsync(json => Write(json, saved, problem));

    private void Write(Utf8JsonWriter json, SavedFilter saved, string? problem)
    {
        json.WriteStartObject();
        json.WriteString("id", saved.Id);
        json.WriteString("name", saved.Name);

        // A filter that may not be shown is left out. A null in its place would pass for a filter that matches every row.
        if (problem is null || library.MayShow(saved, grid))
        {
            json.WritePropertyName("filter");
            json.WriteRawValue(saved.Filter, skipInputValidation: true);
        }

        json.WriteBoolean("shared", saved.IsShared);
        json.WriteBoolean("mine", library.Owns(saved));
        json.WriteString("createdAt", saved.CreatedAt.UtcDateTime);
        json.WriteString("updatedAt", saved.UpdatedAt.UtcDateTime);
        if (problem is not null)
        {
            json.WriteString("problem", problem);
        }

        json.WriteEndObject();
    }
}
