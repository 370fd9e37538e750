using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Mvc.ModelBinding;

namespace GridApi.EntityFrameworkCore.Endpoints;

/// <summary>Binds a <see cref="GridRequest"/> in a controller, where MVC would otherwise deserialize and validate its properties.</summary>
internal sealed class GridRequestBindingAttribute() : ModelBinderAttribute(typeof(Binder))
{
    // The API explorer leaves out a parameter from this source, and GridEndpoint describes it instead.
    public override BindingSource BindingSource => BindingSource.Special;

    private sealed class Binder : IModelBinder
    {
        public Task BindModelAsync(ModelBindingContext bindingContext)
        {
            var request = new GridRequest { HttpQuery = new(bindingContext.HttpContext) };
            bindingContext.ValidationState[request] = new() { SuppressValidation = true };
            bindingContext.Result = ModelBindingResult.Success(request);
            return Task.CompletedTask;
        }
    }
}
