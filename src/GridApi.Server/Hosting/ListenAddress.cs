using System.Net;
using System.Text.RegularExpressions;
using GridApi.Core.Errors;
using GridApi.Core.Input;
using Microsoft.AspNetCore.Server.Kestrel.Core;

namespace GridApi.Server.Hosting;

/// <summary>One address of <c>--urls</c>. Read here, because Kestrel takes a host that it does not know for every interface.</summary>
internal sealed partial record ListenAddress(string Text, string Host, int Port)
{
    public static List<ListenAddress> ParseAll(ServerOptions options, bool hasAuth = false)
    {
        var texts = options.Urls.Split(';', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
        return texts.Length == 0
            ? throw new SetupException($"--urls is empty. Give an address such as {ServerOptions.DefaultUrls}.")
            : [.. texts.Select(text => Parse(text, options.AllowAnonymous || hasAuth))];
    }

    public static bool IsLoopback(string host) =>
        IPAddress.TryParse(host, out var address)
            ? IPAddress.IsLoopback(address)
            : host.TrimEnd('.') is var name
                && (InputValue.SameName(name, "localhost") || name.EndsWith(".localhost", StringComparison.OrdinalIgnoreCase));

    public void AddTo(KestrelServerOptions kestrel)
    {
        if (IPAddress.TryParse(Host, out var address))
        {
            kestrel.Listen(address, Port);
        }
        else if (!IsLoopback(Host))
        {
            kestrel.ListenAnyIP(Port);
        }
        else if (Port == 0)
        {
            // No free port is sure to be free on both of localhost's addresses.
            kestrel.Listen(IPAddress.Loopback, Port);
        }
        else
        {
            kestrel.ListenLocalhost(Port);
        }
    }

    private static ListenAddress Parse(string text, bool mayLeaveLoopback)
    {
        var url = Url().Match(text);
        ushort port = 80;
        if (!url.Success || (url.Groups["port"].Success && !ushort.TryParse(url.Groups["port"].Value, out port)))
        {
            throw Invalid(text, $"is not an address to listen on. Write it like {ServerOptions.DefaultUrls}");
        }

        var host = url.Groups["host"].Value;
        return !IsLoopback(host) && !mayLeaveLoopback
            ? throw Invalid(text, "would let other machines read every grid. Listen on 127.0.0.1, set \"auth\", or add --allow-anonymous")
            : url.Groups["tls"].Success ? throw Invalid(text, "needs a certificate. Listen on http://, behind a proxy that ends TLS")
            : IsLoopback(host) || host is "*" or "+" || IPAddress.TryParse(host, out _) ? new(text, host, port)
            : throw Invalid(text, "names a host. Give one of this machine's IP addresses, or * for all of them");
    }

    private static SetupException Invalid(string text, string why) =>
        new($"--urls: {ErrorText.Quote(text.ReplaceLineEndings(" "))} {why}.");

    [GeneratedRegex(@"^http(?<tls>s)?://(?<host>\[[^\]]+\]|[^:/\s]+)(?::(?<port>[0-9]+))?/?\z", RegexOptions.IgnoreCase)]
    private static partial Regex Url();
}
