using System.Text;
using System.Text.Unicode;
using GridApi.Core.Errors;
using GridApi.Core.Input;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;

namespace GridApi.AspNetCore.Http;

/// <summary>Reads a query from a body that is either a URL-encoded form or JSON.</summary>
internal static class FormBody
{
    public static Task<InputValue> ReadAsync(HttpRequest request, Limits limits)
    {
        // In an application, a filter such as the antiforgery check may have consumed the body already.
        if (request.HttpContext.Features.Get<IFormFeature>()?.Form is { Count: > 0 } form)
        {
            var pairs = form.SelectMany(field => field.Value.Select(text => KeyValuePair.Create(field.Key, text ?? "")));
            return Task.FromResult(BracketForm.Read(pairs, limits));
        }

        return RequestBody.ReadAsync(request, limits, bytes => IsForm(bytes.Span)
            ? BracketForm.Read(RequestUrl.Pairs(Decode(bytes.Span)), limits)
            : JsonInput.Parse(bytes, InputPath.Root, limits, JsonSizeGuard.OfQuery(limits)));
    }

    // The content type cannot tell, since 'curl -d' calls JSON a form too. A form starts with a name and its '='.
    private static bool IsForm(ReadOnlySpan<byte> body) =>
        body is [var first, ..] && (char.IsAsciiLetter((char)first) || first is (byte)'_' or (byte)'%') && body.Contains((byte)'=');

    private static string Decode(ReadOnlySpan<byte> body)
    {
        if (!Utf8.IsValid(body))
        {
            throw RequestException.Invalid(InputPath.Root, "This form is not valid UTF-8. Percent-encode it as UTF-8.");
        }

        return Encoding.UTF8.GetString(body);
    }
}
