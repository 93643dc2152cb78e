using MemberValidator.Models;
using MemberValidator.Validation;

namespace MemberValidator.Members;

[Singleton]
internal sealed class ModelConventions : IModelConventions
{
    // Only for what a host has added to one of our models. Its own entities are its own to validate.
    public IEnumerable<Rule> ImpliedRulesOf(Type model) => model.IsAssignableTo(typeof(EngineRecord))
        ? ModelNaming.WithoutProxy(model).GetProperties()
            .Where(property => property.DeclaringType?.Assembly != typeof(EngineRecord).Assembly)
            .SelectMany(AnnotationRules.Of)
        : [];

    public IEnumerable<string> ContextsOf(Type model) =>
        model.IsAssignableTo(typeof(MemberBase)) ? Enum.GetValues<MemberChannel>().Select(channel => channel.Name()) : [];

    public long? RowTakenOverBy(RuleContext context) =>
        context.State is Candidate candidate && candidate.Member == context.Record ? candidate.StoredId : null;
}
