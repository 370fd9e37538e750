using System.Text.Json;
using GridApi.AspNetCore.Pipeline;
using GridApi.Core.Binding;
using GridApi.Core.Queries;
using GridApi.Postgres.Windows;

namespace GridApi.AspNetCore.Replies;

/// <summary>Runs a query, and sends an object that starts with the window's rows.</summary>
internal static class WindowReply
{
    private const int UnknownCount = -1;

    /// <summary>The reply of <c>query</c> and <c>GET rows</c>.</summary>
    public static Task SendAsync(RequestContext context, BoundQuery query) => SendAsync(context, query, "rows", (window, json) =>
    {
        json.WriteNumber("start"u8, window.Start);
        if (window.RowCount is { } count)
        {
            json.WriteNumber("rowCount"u8, count);
        }
        else
        {
            json.WriteNull("rowCount"u8);
        }

        json.WriteBoolean("rowCountIsExact"u8, window.RowCountIsExact);
        json.WriteBoolean("hasMore"u8, window.HasMore);
        json.WriteString("next"u8, window.Next);
        json.WriteString("previous"u8, window.Previous);
        SummaryReply.Write(json, window.Summary);
    });

    /// <summary>A reply in a client's own shape.</summary>
    /// <param name="context">The request.</param>
    /// <param name="query">The query to run.</param>
    /// <param name="rowsMember">The name of the member that holds the rows.</param>
    /// <param name="writeRest">Writes the members that follow the rows.</param>
    /// <param name="shape">The shape of each row, where the client needs another than the usual.</param>
    public static async Task SendAsync(
        RequestContext context, BoundQuery query, string rowsMember, Action<WindowResult, Utf8JsonWriter> writeRest, RowShape? shape = null)
    {
        var windows = context.Runtime.Windows;
        using var reply = context.StartJson();
        if (query.Query.NeedsAllRows)
        {
            // A large reply starts streaming before its last row is read, too late to send an error. So this first checks whether
            // there are rows past the window.
            RejectMoreRows(query.Query, await windows.WriteRowsAsync(EmptyWindowAfter(query, context), reply, context));
        }

        reply.Json.WriteStartObject();
        reply.Json.WriteStartArray(rowsMember);
        using var shaped = shape?.Wrap(reply);
        var window = await context.Runtime.Labels.WriteWindowAsync(
            query, output => windows.WriteRowsAsync(query, output, context), shaped ?? (IRowOutput)reply, context);
        RejectMoreRows(query.Query, window);
        reply.Json.WriteEndArray();
        writeRest(window, reply.Json);
        reply.Json.WriteEndObject();
        await reply.CompleteAsync();
    }

    /// <summary>
    /// Writes the count for a browser grid that treats any <c>rowCount</c> as exact, and does not accept null for an unknown one.
    /// </summary>
    public static void WriteExactCount(Utf8JsonWriter json, WindowResult window, bool withEstimate)
    {
        json.WriteNumber("rowCount"u8, window is { RowCountIsExact: true, RowCount: { } count } ? count : UnknownCount);
        if (withEstimate && window is { RowCountIsExact: false, RowCount: { } estimate })
        {
            json.WriteNumber("estimatedRowCount"u8, estimate);
        }
    }

    private static BoundQuery EmptyWindowAfter(BoundQuery bound, RequestContext context)
    {
        var query = bound.Query;
        var probe = query with
        {
            Window = query.Window with { Start = query.Window.Start + query.Window.Size, Size = 0 },
            Count = CountMode.None,
            Groups = query.Groups is null ? null : query.Groups with { WantsTotals = false },
        };
        return QueryBinder.Bind(probe, bound.Grid, context.Runtime.Clock.GetUtcNow());
    }

    private static void RejectMoreRows(Query query, WindowResult window)
    {
        if (query.NeedsAllRows && window.HasMore)
        {
            throw query.Window.TooManyRows();
        }
    }
}
