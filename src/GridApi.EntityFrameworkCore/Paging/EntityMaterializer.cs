using System.Linq.Expressions;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Infrastructure;
using Microsoft.EntityFrameworkCore.Metadata;
using Microsoft.EntityFrameworkCore.Query;
using Microsoft.EntityFrameworkCore.Storage;
using EfExpressions = Microsoft.EntityFrameworkCore.Infrastructure.ExpressionExtensions;

namespace GridApi.EntityFrameworkCore.Paging;

/// <summary>
/// Writes the expression that makes an entity. It is EF Core's own, so constructors, backing fields and interceptors work as in a query.
/// That expression reads each property from a buffer of boxed values, and each such read is replaced by the property's own expression.
/// </summary>
internal sealed class EntityMaterializer : ExpressionVisitor
{
    private readonly Dictionary<IPropertyBase, Expression> values;

    private EntityMaterializer(Dictionary<IPropertyBase, Expression> values) => this.values = values;

    /// <param name="entity">The type to make.</param>
    /// <param name="values">An expression for each of its properties, in their order.</param>
    /// <param name="owner">An expression for the context that a constructor may ask for.</param>
    /// <param name="context">Any context of the model.</param>
    public static Expression Build(IEntityType entity, IEnumerable<Expression> values, Expression owner, DbContext context)
    {
        // The constructor of these parameters differs between patch releases of EF Core 10, and their properties do not.
        var parameters = new StructuralTypeMaterializerSourceParameters
        {
            StructuralType = entity,
            InstanceName = "entity",
            ClrType = entity.ClrType,
        };
        var materialization = Expression.Variable(typeof(MaterializationContext), "materialization");
        var make = context.GetService<IStructuralTypeMaterializerSource>().CreateMaterializeExpression(parameters, materialization);
        var constructor = typeof(MaterializationContext).GetConstructors().Single();
        var byProperty = entity.GetProperties().Cast<IPropertyBase>().Zip(values).ToDictionary();
        return Expression.Block(
            [materialization],
            Expression.Assign(materialization, Expression.New(constructor, Expression.Constant(ValueBuffer.Empty), owner)),
            new EntityMaterializer(byProperty).Visit(make));
    }

    protected override Expression VisitMethodCall(MethodCallExpression node) =>
        IsBufferRead(node) && node.Arguments[^1] is ConstantExpression { Value: IPropertyBase property }
            ? Expression.Convert(values[property], node.Type)
            : base.VisitMethodCall(node);

    private static bool IsBufferRead(MethodCallExpression call) =>
        call.Method.IsGenericMethod && call.Method.GetGenericMethodDefinition() == EfExpressions.ValueBufferTryReadValueMethod;
}
