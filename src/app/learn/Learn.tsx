import { lazy, type ReactNode, useEffect } from "react";
import { LESSONS } from "../../lessons/lessons.ts";
import { LARGEST_SEED } from "../../scenario/schema.ts";
import { useStore } from "../store/state.ts";
import { Challenge } from "./challenge/Challenge.tsx";
import { Contents } from "./Contents.tsx";
import "./learn.css";
import { LessonPlayer } from "./lesson/LessonPlayer.tsx";
import { Recap } from "./Recap.tsx";

const Maths = lazy(() => import("./Maths.tsx"));

export default function Learn(): ReactNode {
  const page = useStore((state) => state.page ?? "");
  useEffect(() => void (Number(page) - 1 in LESSONS || scrollTo(0, 0)), [page]);
  const index = Number(page) - 1;
  if (index in LESSONS) return <LessonPlayer key={index} index={index} />;
  if (page === "maths") return <Maths />;
  if (page === "recap") return <Recap />;
  const challenge = /^challenge(?:-([1-9]\d*))?$/.exec(page);
  const seed = Number(challenge?.[1] ?? 1);
  return challenge && seed <= LARGEST_SEED ? <Challenge seed={seed} /> : <Contents />;
}
