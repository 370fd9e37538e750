using Microsoft.Extensions.Logging;
using Microsoft.IdentityModel.Protocols;
using Microsoft.IdentityModel.Protocols.OpenIdConnect;

namespace GridApi.AspNetCore.Registration;

/// <summary>
/// Fetches an OpenID Connect provider's configuration and keys, and remembers whether that worked. The JWT handler swallows a failed
/// fetch and rejects the token instead, which would send the operator looking in the wrong place.
/// </summary>
internal sealed partial class AuthorityKeys(ILoggerFactory logs) : IConfigurationRetriever<OpenIdConnectConfiguration>
{
    private readonly ILogger log = logs.CreateLogger("GridApi");
    private volatile bool isDown;
    private volatile bool hasKeys;

    /// <summary>Whether the latest fetch failed.</summary>
    public bool IsDown => isDown;

    /// <summary>Whether any fetch has worked. Its keys stay in use while later ones fail.</summary>
    public bool HasKeys => hasKeys;

    public async Task<OpenIdConnectConfiguration> GetConfigurationAsync(
        string address, IDocumentRetriever retriever, CancellationToken cancel)
    {
        try
        {
            var configuration = await OpenIdConnectConfigurationRetriever.GetAsync(address, retriever, cancel);
            if (configuration.SigningKeys.Count == 0)
            {
                throw new InvalidDataException("It names no signing keys.");
            }

            isDown = false;
            hasKeys = true;
            return configuration;
        }
        catch (Exception failure)
        {
            // An outage is logged once, however many requests meet it.
            if (!isDown)
            {
                LogFailedFetch(log, address, CauseOf(failure));
            }

            isDown = true;
            throw;
        }
    }

    private static string CauseOf(Exception failure) => failure.Data[HttpDocumentRetriever.StatusCode] is System.Net.HttpStatusCode status
        ? FormattableString.Invariant($"HTTP status {(int)status}")
        : failure.GetBaseException().Message.ReplaceLineEndings(" ").TrimEnd('.');

    [LoggerMessage(
        LogLevel.Warning, "Cannot fetch the keys for tokens from {Address}: {Cause}. Check 'auth.authority', and that it is up.")]
    private static partial void LogFailedFetch(ILogger log, string address, string cause);
}
