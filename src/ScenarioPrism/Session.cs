using System.Diagnostics;
using ScenarioPrism.Analysis;
using ScenarioPrism.Certificates;
using ScenarioPrism.Native;
using ScenarioPrism.Perception;
using ScenarioPrism.Studies;
using ScenarioPrism.Summaries;

namespace ScenarioPrism;

/// <summary>The stages in order for one study with fixed constants: perception, summaries by some route, analyses.</summary>
internal sealed class Session
{
    private readonly Lazy<ScenarioSet> scenarios;
    private readonly Lazy<Analyzer> analyzer;
    private readonly Lazy<SamplingAnalyses> sampling;
    private readonly PreconditionBinder preconditions;

    public Session(Study study, WorkbenchOptions options, WorkContext work, PerceptionLibrary perception, SharedWork? shared = null)
    {
        Study = study;
        Options = options;
        Perception = perception;
        Warnings = new WarningLog(study.Accepted, work.Warn);
        Work = work = work with { Warn = Warnings.Add };
        States = shared?.StatesOf(study, work) ?? BoundaryStates.Of(study, work);
        Routes = new Routes(this, shared);
        preconditions = new PreconditionBinder(States, work);
        scenarios = new(() => Routes.Of(options.Engine == Engine.Prism ? Route.Prism : Route.Native));
        analyzer = new(() => new Analyzer(Scenarios, options.Analysis, work));
        sampling = new(() => new SamplingAnalyses(this));
    }

    public Study Study { get; }

    public WorkbenchOptions Options { get; }

    public WorkContext Work { get; }

    public WarningLog Warnings { get; }

    public PerceptionLibrary Perception { get; }

    public StateSpace States { get; }

    public Routes Routes { get; }

    /// <summary>The scenarios by the chosen engine.</summary>
    public ScenarioSet Scenarios => scenarios.Value;

    public Analyzer Analyzer => analyzer.Value;

    public IEnumerable<string> ScenarioNames => Study.Scenarios.Select(scenario => scenario.Name);

    public static Session Load(string path, WorkbenchOptions options)
    {
        WorkContext work = options.NewWork();
        return new Session(StudyDocument.Load(path, options.Limits).Bind(options.Constants), options, work, new PerceptionLibrary(work));
    }

    public ConditionPerception PerceptionOf(Condition condition) => Perception.Of(Study, condition, Work.Warn);

    /// <summary>The same with only some scenarios, so that no engine spends time on the others.</summary>
    public Session Only(IReadOnlyList<string> names) => new(
        Study with { Scenarios = [.. names.Select(name => Study.Scenarios.First(scenario => scenario.Name == name))] },
        Options,
        Work,
        Perception);

    /// <summary>Throws every fault that can be found without answering a question: in data, reachable states and constraints.</summary>
    public void Check()
    {
        var faults = new Faults();
        faults.Each(Study.Conditions, PerceptionOf);
        faults.Try(() => Routes.Explore([.. ScenarioNames], solveModels: true));
        faults.Each(Study.Analyses.SelectMany(analysis => analysis.AllPreconditions), preconditions.Bind);
        faults.Try(() => sampling.Value.Check());
        faults.Try(() => Study.Sweep.Axes());
        faults.ThrowIfAny();
    }

    public IReadOnlyList<AnalysisResult> Run()
    {
        Prepare(ScenarioNames);
        return [.. Study.Analyses.SelectMany(Answer)];
    }

    public IReadOnlyList<AnalysisResult> Ask(string kind, Settings settings) =>
        [.. Answer(Study.Questions.Read(kind, settings.ToNode(kind)))];

    public Summary Summarize(Sequence sequence)
    {
        if (sequence.HasChoice)
        {
            throw new InputException(sequence.At, "a sequence with a choice has no single summary", "give one order");
        }

        Prepare(sequence.Scenarios);
        return Options.Exact ? Analyzer.ComposeExactly(sequence).ToNearest()
            : sequence is Sequence.Single single ? Scenarios[single.Name].Summarize()
            : Analyzer.Compose(sequence);
    }

    public string? Differs(Certificate certificate)
    {
        Prepare(ScenarioNames.Intersect(certificate.Summaries.Keys));
        return Analyzer.Differs(certificate);
    }

    /// <summary>Finds the faults of some scenarios, with their paths, before any engine is asked for numbers.</summary>
    public void Prepare(IEnumerable<string> names) => Routes.Explore([.. names.Distinct()], solveModels: false);

    private IEnumerable<AnalysisResult> Answer(AnalysisSpec analysis)
    {
        Prepare(analysis.Scenarios);
        return analysis switch
        {
            AnalysisSpec.Forward forward =>
                forward.Sequences.SelectMany(sequence => forward.Preconditions.Select(pre => Forward(forward, sequence, pre))),
            AnalysisSpec.Backward backward =>
                backward.Sequences.Select(sequence =>
                    Analyzer.Backward(new BackwardQuestion(sequence.Text, sequence.Sequence, backward.Epsilons))),
            AnalysisSpec.Assert assert => [Analyzer.Assert(TripleOf(assert))],
            AnalysisSpec.Chain chain => [Analyzer.Chain([.. chain.Links.Select(TripleOf)])],
            AnalysisSpec.Accelerate accelerate => [Analyzer.Accelerate(QuestionOf(accelerate))],
            AnalysisSpec.Sensitivity sensitivity => [sampling.Value.Sensitivity(sensitivity, preconditions.Bind(sensitivity.Pre))],
            _ => throw new UnreachableException(),
        };
    }

    private ForwardResult Forward(AnalysisSpec.Forward forward, SequenceSpec sequence, PreconditionSpec pre)
    {
        var question = new ForwardQuestion(sequence.Text, sequence.Sequence, preconditions.Bind(pre), forward.AtMost);
        return forward.Confidence is null ? Analyzer.Forward(question) : sampling.Value.Forward(forward, question);
    }

    private Triple TripleOf(AnalysisSpec.Assert assert) => new(
        preconditions.Bind(assert.Pre),
        assert.Sequence.Text,
        assert.Sequence.Sequence,
        preconditions.Bind(assert.Post),
        assert.Epsilon);

    private AccelerateQuestion QuestionOf(AnalysisSpec.Accelerate accelerate) =>
        new([.. accelerate.Choices.Select(choice => (choice.Text, choice.Sequence))], accelerate.Method, accelerate.Counts)
        {
            Pre = accelerate.Pre is null ? null : preconditions.Bind(accelerate.Pre),
            Invariant = accelerate.Invariant is null ? null : preconditions.Bind(accelerate.Invariant),
            Epsilon = accelerate.Epsilon,
            Epsilons = accelerate.Epsilons,
        };
}
