using GridApi.AspNetCore.Access;
using GridApi.AspNetCore.Recovery;
using GridApi.Core.Editing;
using GridApi.Core.Errors;
using GridApi.EntityFrameworkCore.Editing;
using GridApi.EntityFrameworkCore.Mapping;
using GridApi.Postgres.Execution;

namespace GridApi.EntityFrameworkCore.Serving;

/// <summary>Loads a site's grids again after a migration. That needs a context, so the request that met the change does it.</summary>
internal sealed class ModelWatcher(ModelLoader loader, Database database, GridHolder holder, IReadOnlyList<MappedGrid> first)
    : ICatalogWatcher, IDisposable
{
    private readonly SemaphoreSlim turn = new(1);

    public IRowStore Store { get; private set; } = new ContextRowStore(database, holder.Current, first);

    public ValueTask<RequestException?> RefusalAsync(CancellationToken ct) => default;

    public async Task<bool> CheckAsync(CancellationToken ct)
    {
        await turn.WaitAsync(ct);
        try
        {
            if (await database.ReadFingerprintAsync(ct) != holder.Current.Fingerprint)
            {
                var (grids, mapped) = await loader.LoadAsync(ct);
                (Store, holder.Current) = (new ContextRowStore(database, grids, mapped), grids);
            }

            return true;
        }
        catch (Exception failure) when (failure is RequestException or SetupException)
        {
            return false;
        }
        finally
        {
            turn.Release();
        }
    }

    // Grids and fields come from the model, so no migration adds one.
    public Task CheckIfIdleAsync(CancellationToken ct) => Task.CompletedTask;

    public void Dispose() => turn.Dispose();
}
