//! The layout of a tool's page: its results, and then its inputs.

use gas_tariff_app_web::browser::focus;
use gas_tariff_app_web::calculator::RESULT;
use gas_tariff_app_web::kit::{Button, WarningLine, When};
use gas_tariff_app_web::section::SectionView;
use gas_tariff_app_web::site::has_network;
use gas_tariff_model::subject::Field;
use leptos::prelude::*;

use crate::file_questions::FileQuestions;
use crate::work::Work;

/// The answer, and its children as the inputs. They are side by side where there is room.
#[component]
pub fn ToolLayout(#[prop(into)] result: ViewFnOnce, children: Children) -> impl IntoView {
    view! {
        <div class="tool-layout has-result">
            <section class="result" id=RESULT tabindex="-1" aria-label="Result">{result.run()}</section>
            <div class="inputs stack">{children()}</div>
        </div>
    }
}

/// Until a file is chosen: a list of the tool's results, and a button to try a sample.
#[component]
pub fn EmptyState(
    work: Work,
    results: &'static [&'static str],
    sample: &'static str,
    #[prop(into)] try_sample: Callback<()>,
) -> impl IntoView {
    let try_sample = move || {
        try_sample.run(());
        focus(RESULT);
    };
    view! {
        <When is=move || work.is_idle()>
            <div class="empty-state">
                <h2>"What you get"</h2>
                <ul>{results.iter().map(|text| view! { <li>{*text}</li> }).collect_view()}</ul>
                <When is=has_samples()><Button on_click=try_sample>{sample}</Button></When>
            </div>
        </When>
    }
}

/// Whether the site has the networks that the sample files and the template are for.
pub fn has_samples() -> bool {
    ["allgas", "envestra"].into_iter().all(has_network)
}

/// The progress bar, and whatever stopped the job.
#[component]
pub fn JobStatus(work: Work) -> impl IntoView {
    let cancel = move || {
        work.cancel();
        focus("run-again");
    };
    let run_again = move || {
        work.again.notify();
        focus(RESULT);
    };
    view! {
        <When is=move || work.progress.read().is_some()>
            <div class="progress">
                <progress aria-label="Reading the file" max="100" value=move || work.progress.get() />
                <Button on_click=cancel>"Cancel"</Button>
            </div>
        </When>
        <div role="alert">{move || view! { <WarningLine text=work.why_stopped() /> }}</div>
        <When is=move || work.headline().is_none()><FileQuestions work /></When>
        <When is=move || work.stopped.read().is_some()>
            <div class="actions"><Button on_click=run_again attr:id="run-again">"Run again"</Button></div>
        </When>
        <p class="visually-hidden" role="status">
            {move || work.headline().map(|headline| format!("Finished. {headline}"))}
        </p>
    }
}

/// The job's answer, then any children, and then its other sections.
#[component]
pub fn JobFindings(work: Work, #[prop(optional)] children: Option<Children>) -> impl IntoView {
    let sections = move || {
        let findings = work.findings.read();
        findings.as_ref().map_or(Vec::new(), |findings| findings.document.sections.clone()).into_iter()
    };
    let answer = move || {
        sections().next().map(
            |section| view! { <SectionView section><FileQuestions work /><NextStep work /></SectionView> },
        )
    };
    view! {
        <JobStatus work />
        {answer}
        {children.map(|children| children())}
        {move || sections().skip(1).map(|section| view! { <SectionView section /> }).collect_view()}
    }
}

/// Offers an estimate when the dates have no schedule.
#[component]
fn NextStep(work: Work) -> impl IntoView {
    let lacks_rates = move || work.findings.read().as_ref().is_some_and(|findings| findings.lacks_rates);
    let estimate = move || {
        work.set_default(Field::Estimate, "true");
        focus(RESULT);
    };
    view! {
        <When is=lacks_rates>
            <div class="actions">
                <When is=move || !work.defaults.read().has(Field::Estimate)>
                    <Button primary=true on_click=estimate>"Show an estimate"</Button>
                </When>
                <a class="button" href="schedules.html">"Enter the actual rates"</a>
            </div>
        </When>
    }
}
