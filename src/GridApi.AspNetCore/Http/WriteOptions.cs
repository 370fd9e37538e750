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
        var url = ReadUrl(request);
        url.AllowOnly("dryRun", "timeZone");
        return new(ReadDryRun(url), TimeZones.Read(url["timeZone"]), ReadIfMatch(request));
    }

    /// <summary>The URL's parameters as an object of texts.</summary>
    public static InputValue ReadUrl(HttpRequest request)
    {
        var pairs = RequestUrl.Parameters(request);
        var text = StoredRow.ToJson(json =>
        {
            json.WriteStartObject();
            pairs.ForEach(pair => json.WriteString(pair.Key, pair.Value));
            json.WriteEndObject();
        });
        return JsonInput.Parse(text, InputPath.Root, new());
    }

    public static bool ReadDryRun(InputValue url) =>
        url["dryRun"] is { IsNull: false } dryRun && (dryRun.AsString() is "" || dryRun.AsBoolean());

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
