using GridApi.Core.Editing;
using GridApi.Core.Errors;
using GridApi.Core.Input;
using GridApi.Core.Requests;
using Microsoft.AspNetCore.Http;
using Microsoft.Net.Http.Headers;
using NodaTime;

namespace GridApi.AspNetCore.Http;

/// <summary>What a write's URL and headers say.</summary>
internal sealed record WriteOptions(bool IsDryRun, DateTimeZone Zone, ExpectedVersions? Versions)
{
    public static WriteOptions Read(HttpRequest request)
    {
        var pairs = RequestUrl.Parameters(request);
        var url = JsonInput.Parse(
            StoredRow.ToJson(json =>
            {
                json.WriteStartObject();
                pairs.ForEach(pair => json.WriteString(pair.Key, pair.Value));
                json.WriteEndObject();
            }),
            InputPath.Root,
            new());
        url.AllowOnly("dryRun", "timeZone");
        var isDryRun = url["dryRun"] is { IsNull: false } dryRun && (dryRun.AsString() is "" || dryRun.AsBoolean());
        return new(isDryRun, TimeZones.Read(url["timeZone"]), ReadIfMatch(request));
    }

    /// <summary>
    /// Requires a JSON content type, against CSRF: another site's page can post a form or plain text without a CORS preflight, but not
    /// JSON.
    /// </summary>
    public static void RequireJson(HttpRequest request)
    {
        if (!request.HasJsonContentType())
        {
            throw new RequestException(
                ErrorCode.UnsupportedMediaType, "A write's body must be JSON. Send 'Content-Type: application/json'.");
        }
    }

    /// <summary>Adds the options from a body that wraps its rows, which may also carry <c>dryRun</c> and <c>timeZone</c>.</summary>
    public WriteOptions With(InputValue body) => this with
    {
        IsDryRun = (body["dryRun"].OptionalBoolean() ?? false) || IsDryRun,
        Zone = body["timeZone"].IsNull ? Zone : TimeZones.Read(body["timeZone"]),
    };

    public EditRequest For(params IReadOnlyList<Change> changes) => new(changes, Zone, IsDryRun);

    private static ExpectedVersions? ReadIfMatch(HttpRequest request)
    {
        var header = request.Headers.IfMatch;
        if (header.Count == 0)
        {
            return null;
        }
        var tags = header.ToString().Split(',', StringSplitOptions.TrimEntries);
        return tags is ["*"] ? null : new([.. tags.Select(RowTag.VersionIn)], InputPath.Root[HeaderNames.IfMatch]);
    }
}
