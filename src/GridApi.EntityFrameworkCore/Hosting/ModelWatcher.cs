using GridApi.AspNetCore.Runtime;
using GridApi.Core.Errors;
using GridApi.Postgres.Execution;
using GridApi.Postgres.Introspection;

namespace GridApi.EntityFrameworkCore.Hosting;

/// <summary>Loads the grids again after a migration. That needs a DbContext, so the request that noticed the change does it.</summary>
internal sealed class ModelWatcher(ModelLoader loader, Database database, GridHolder grids, LoadedModel first)
    : ICatalogWatcher, IDisposable
{
    private readonly SemaphoreSlim oneAtATime = new(1);

    public LoadedModel Model { get; private set; } = first;

    public ValueTask<RequestException?> FindNotReadyErrorAsync(CancellationToken ct) => default;

    public async Task<bool> CheckAsync(QueryContext context)
    {
        await oneAtATime.WaitAsync(context.Cancellation);
        try
        {
            if (await CatalogLoader.ReadFingerprintAsync(database, grids.Settings, context) != grids.Current.Fingerprint)
            {
                Model = await loader.LoadAsync(context);
                grids.Current = Model.Grids;
            }

            return true;
        }
        catch (Exception failure) when (failure is RequestException or SetupException)
        {
            return false;
        }
        finally
        {
            oneAtATime.Release();
        }
    }

    // Nothing to do: this check looks for new grids and fields, but those come from the model, which no migration changes.
    public Task CheckThrottledAsync(CancellationToken ct) => Task.CompletedTask;

    public void Dispose() => oneAtATime.Dispose();
}
